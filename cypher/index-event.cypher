CREATE INDEX proxi_event IF NOT EXISTS FOR (event:Event) ON (event.generation, event.action, event.user)
