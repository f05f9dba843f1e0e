CREATE (:Change {generation: toInteger($generation), version: toInteger($version), at: timestamp(), delta: $delta})
