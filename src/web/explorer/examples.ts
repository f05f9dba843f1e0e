/** The explorer opens with these queries in its tabs. They name no id, feature or date, so they run on any dataset. */
export const EXAMPLES = [
  `# Ctrl-Enter runs a tab.
# Ctrl-Space suggests fields, and the
# book icon lists them all.
query Overview {
  dataset {
    name
    userCount
    followupCount
    attributes { id featureCount }
  }
  influencers(first: 5) {
    nodes {
      rank
      user { id name }
      followupCount
    }
  }
}
`,
  `# Whom to believe: do their followers come
# after them more often than chance gives?
# Add where: { verdicts: [BEYOND_CHANCE] }
# to keep only those who pass.
query Verdicts {
  influencers(first: 5, orderBy: SURPLUS) {
    nodes {
      user { id name lastActive }
      directCount
      chanceTest {
        verdict
        afterCount
        expectedCount
        qValue
      }
    }
  }
}
`,
  `# What sets the top influencer apart from
# the whole network, and when did their
# followups come? No rows means nothing does.
query Distinctive {
  influencers(first: 1) {
    nodes {
      explanations(algorithm: DISTINCTIVE) {
        coverage
        networkCoverage
        rows {
          features { id }
          followupCount
          relativeLift
        }
      }
      medianDelaySeconds
      timeline(interval: YEAR) {
        start
        followupCount
      }
    }
  }
}
`,
  `# Where does the top influencer's
# influence lie? At most k rows, each of l
# features.
query Explain {
  influencers(first: 1) {
    nodes {
      user { id name }
      followupCount
      explanations(k: 4, l: 2, algorithm: BEST) {
        coverage
        coveredCount
        upperBound
        rows {
          features { id }
          followupCount
          newFollowupCount
          lift
        }
      }
    }
  }
}
`,
  `# Every level is a set of followups, so
# drill down by nesting: a row, its
# followers, their followups, and the
# chain behind each.
query DrillDown {
  influencers(first: 1) {
    nodes {
      explanations(k: 1, l: 1) {
        rows {
          features { id }
          followers(first: 2) {
            nodes {
              user { id name }
              followups(first: 2) {
                nodes {
                  action { id name }
                  path { user { id } time }
                }
              }
            }
          }
        }
      }
    }
  }
}
`,
  `# A scope keeps only some followups: here,
# direct ones within 30 days. It also
# takes features, anyOf, noneOf, from and
# until.
query Scoped {
  influencers(
    first: 3
    scope: { maxHops: 1, withinSeconds: 2592000 }
  ) {
    nodes {
      user { id name }
      followupCount
      breakdown(first: 3) {
        nodes {
          feature { id }
          share
          networkShare
        }
      }
    }
  }
}
`,
  `# Who brings the most followups together?
# onlyFollowupCount is what losing that
# seed would cost.
query Seeds {
  seeds(count: 5) {
    followupCount
    members {
      nodes {
        influencer { user { id name } }
        newFollowupCount
        onlyFollowupCount
      }
    }
  }
}
`,
];
