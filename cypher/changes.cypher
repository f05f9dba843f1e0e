MATCH (change:Change {generation: $generation})
WHERE $after < change.version <= $upTo
RETURN change.version AS version, change.delta AS delta
ORDER BY version
