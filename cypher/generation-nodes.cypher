// Returns some of a generation's nodes, with the length of their text. The conditions make each part use its index.
CALL () {
  MATCH (node:Event {generation: $generation}) WHERE node.action >= 0 AND node.user >= 0
  RETURN node, [] AS texts
  UNION ALL
  MATCH (node:User {generation: $generation}) WHERE node.key >= 0
  RETURN node, [node.id, node.name, node.attributes] AS texts
  UNION ALL
  MATCH (node:Action {generation: $generation}) WHERE node.key >= 0
  RETURN node, [node.id, node.name, node.attributes] AS texts
  UNION ALL
  MATCH (node:Change {generation: $generation}) WHERE node.version >= 0
  RETURN node, [node.delta] AS texts
}
RETURN elementId(node) AS id, reduce(sum = 0, text IN texts | sum + coalesce(size(text), 0)) AS characters
LIMIT 20000
