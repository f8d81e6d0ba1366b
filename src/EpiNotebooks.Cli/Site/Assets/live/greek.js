const SPELLINGS = (
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho " +
  "varsigma sigma tau upsilon phi chi psi omega"
).split(" ");

const UNLIKE_LATIN = "ΓΔΘΛΞΠΣΦΨΩ";

const small = SPELLINGS.map((name, place) => ({ name, letter: String.fromCharCode("α".charCodeAt(0) + place) })).filter(
  ({ name }) => name !== "omicron" && name !== "varsigma",
);

const capital = small
  .map(({ name, letter }) => ({ name: name[0].toUpperCase() + name.slice(1), letter: letter.toUpperCase() }))
  .filter(({ letter }) => UNLIKE_LATIN.includes(letter));

/** The letters that TeX has names for. */
export const GREEK = [...small, ...capital];
