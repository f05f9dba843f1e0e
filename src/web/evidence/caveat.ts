export const CAVEAT =
  'What someone “brought” is an estimate of what would not have come without them, and its range should hold the truth nine times in ten. ' +
  'A followup is someone doing what an influencer did, after it reached them through the people they follow. ' +
  'It is no proof of cause, as friends also share tastes. A verdict is evidence about timing alone: “beyond chance” does not ' +
  'say why people acted, and “within chance” is a lack of evidence that proves nothing either way. Times are in UTC.';
