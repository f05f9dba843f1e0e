MATCH (dataset:Dataset {product: 'proxi'})
SET dataset += $properties
