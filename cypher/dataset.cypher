MATCH (dataset:Dataset {product: 'proxi'})
RETURN properties(dataset) AS dataset
