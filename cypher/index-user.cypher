CREATE INDEX proxi_user IF NOT EXISTS FOR (user:User) ON (user.generation, user.key)
