CREATE CONSTRAINT proxi_dataset IF NOT EXISTS FOR (dataset:Dataset) REQUIRE dataset.product IS UNIQUE
