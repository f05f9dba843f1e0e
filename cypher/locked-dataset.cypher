// The write takes the lock that all changes queue on, so what is read after it is the latest.
MATCH (dataset:Dataset {product: 'proxi'})
SET dataset.locked = true
REMOVE dataset.locked
RETURN properties(dataset) AS dataset
