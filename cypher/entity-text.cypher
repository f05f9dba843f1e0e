// Returns the length of the text that the given users and actions hold.
CALL () {
  UNWIND $users AS key MATCH (node:User {generation: $generation, key: key}) RETURN node
  UNION ALL
  UNWIND $actions AS key MATCH (node:Action {generation: $generation, key: key}) RETURN node
}
UNWIND [node.id, node.name, node.attributes] AS text
RETURN sum(size(text)) AS characters
