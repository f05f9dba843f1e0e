// Neo4j answers these three counts from its counters, without scanning the graph.
CALL () { MATCH (node) RETURN count(node) AS nodes }
CALL () { MATCH (change:Change) RETURN count(change) AS changes }
CALL () { MATCH ()-[link]->() RETURN count(link) AS links }
RETURN nodes, changes, links
