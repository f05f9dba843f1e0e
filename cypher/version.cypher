MATCH (dataset:Dataset {product: 'proxi'})
RETURN dataset.stamp AS stamp, dataset.version AS version
