SHOW INDEXES YIELD name, state
WHERE name STARTS WITH 'proxi_' AND state = 'ONLINE'
RETURN name
