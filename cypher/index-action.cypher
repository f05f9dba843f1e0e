CREATE INDEX proxi_action IF NOT EXISTS FOR (action:Action) ON (action.generation, action.key)
