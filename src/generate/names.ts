import type { Random } from './random';

const words = (text: string) => text.trim().split(/\s+/);

const GIVEN_NAMES = {
  female:
    words(`Ada Aiko Amara Anaïs Astrid Beatriz Camille Chloé Dalia Elif Esme Farah Freya Greta Hana Imani
    Inés Ingrid Jia Katya Leila Lucía Maeve Mei Mira Nadia Noor Odile Priya Renée Rosa Sanna Sofia Talia Thea
    Uma Vera Wanda Yara Zoë`),
  male: words(`Aarav Amir Anders André Björn Bruno Caleb Dario Diego Elias Emeka Felix Gaspard Hamid Hugo Idris
    Ivan Jonas João Kenji Kofi Lars Luca Malik Mateo Milan Nikhil Omar Oskar Pavel Rafael Ravi René Samir Theo
    Tomás Viktor Wei Yusuf Zane`),
};
const SURNAME_STARTS =
  words(`Alder Ambr Bask Belm Brack Calv Corm Dast Delv Dorn Elsk Falk Fenn Galv Grell Halv
  Hask Isk Jorv Kald Kest Lask Lorn Malv Morv Nald Norv Ondr Orm Pell Quill Rask Rond Selv Tarn Tesk Ulm Vald
  Vesk Wend Yarr Zeld`);
const SURNAME_ENDS = words(`aby adine amere anti ardo aro avec edo ell enne eray ero ésy etti ield imar inen
  ion isó ova ström uri wick worth`);
const PLACE_STARTS = words(`Ash Bram Cinder Dun Ever Fallow Gull Harrow Kestrel Lark Mirren Nether Oster Pell
  Quill Rook Sable Tarn Vesper Wren`);
const PLACE_ENDS = words(`brück combe dell fjord gate haven holm mere mouth quay reach stead vík wold`);
const ADJECTIVES = words(`Amber Borrowed Broken Crooked Distant Eleventh Forgotten Gilded Hollow Last Midnight
  Paper Patient Quiet Reluctant Restless Scarlet Second Sleepless Velvet`);
const NOUNS = words(`Alibi Almanac Atlas Ballad Café Carousel Cartographer Cipher Comet Courier Détour Ferry
  Fiancée Harvest Heist Lantern Lighthouse Matinée Orchard Overture Postcard Séance Signal Soirée Summer Tide
  Understudy Verdict Waltz Winter`);

export type Gender = keyof typeof GIVEN_NAMES;

export function personName(random: Random, gender: Gender): string {
  return `${random.pick(GIVEN_NAMES[gender])} ${random.pick(SURNAME_STARTS)}${random.pick(SURNAME_ENDS)}`;
}

/** `count` must stay well below 80,000, which is about how many different names there are. */
export function distinctNames(random: Random, count: number): string[] {
  const names = new Set<string>();
  while (names.size < count) names.add(personName(random, random.chance(0.5) ? 'female' : 'male'));
  return [...names];
}

/** Each title names an invented place, so that it cannot be the title of a real film. */
export function filmTitle(random: Random): string {
  const place = random.pick(PLACE_STARTS) + random.pick(PLACE_ENDS);
  const adjective = random.pick(ADJECTIVES);
  const noun = random.pick(NOUNS);
  return random.pick([
    `The ${place} ${noun}`,
    `The ${adjective} ${noun} of ${place}`,
    `${adjective} ${noun} in ${place}`,
    `${noun} at ${place}`,
    `No ${noun} for ${place}`,
    `${place}: The ${adjective} ${noun}`,
  ]);
}
