CREATE INDEX proxi_change IF NOT EXISTS FOR (change:Change) ON (change.generation, change.version)
