MERGE (dataset:Dataset {product: 'proxi'})
ON CREATE SET dataset.format = toInteger($format), dataset.lastGeneration = 0
