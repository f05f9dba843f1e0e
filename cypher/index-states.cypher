SHOW INDEXES YIELD name, state, owningConstraint
WHERE name STARTS WITH 'proxi_'
RETURN name, state, owningConstraint IS NOT NULL AS isConstraint
