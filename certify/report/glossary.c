/* The rules of proof, in words. */
#include "certify/report/glossary.h"

static const Gloss GLOSSES[] = {
    [RULE_ID] = {"Given", .meaning = "What is to be shown is among what is given."},
    [RULE_TRUE_RIGHT] = {"Trivially true", .meaning = "Nothing is left to show."},
    [RULE_FALSE_LEFT] = {"Impossible case",
                         .meaning = "Falsehood is given, so this case cannot arise."},
    [RULE_CUT] = {"Lemma",
                  .meaning = "A formula is proved first, and is then given.",
                  {"Proof of the lemma"},
                  "lemma"},
    [RULE_WEAKEN] = {"Drop a formula", .meaning = "The proof goes on without it."},
    [RULE_COPY] = {"Copy a formula", .meaning = "It is to be used twice."},
    [RULE_NOT_LEFT] = {"Use a negation", .meaning = "If ¬A is given, it is enough to show A."},
    [RULE_NOT_RIGHT] = {"Suppose the opposite", .meaning = "To show ¬A, take A as given."},
    [RULE_AND_LEFT] = {"Take “and” apart", .meaning = "If A and B is given, so is each of them."},
    [RULE_AND_RIGHT] = {"Show both",
                        .meaning = "To show A and B, show each.",
                        {"First part", "Second part"},
                        "cases"},
    [RULE_OR_LEFT] = {"Two cases",
                      .meaning = "If A or B is given, go on once with each.",
                      {"First case", "Second case"},
                      "cases"},
    [RULE_OR_RIGHT] = {"Show either", .meaning = "To show A or B, one of them is enough."},
    [RULE_IMPLIES_LEFT] = {"Use an implication",
                           .meaning = "If A → B is given, show A; then B is given.",
                           {"Proof of the condition"},
                           "lemma"},
    [RULE_IMPLIES_RIGHT] = {"Assume", .meaning = "To show A → B, take A as given and show B."},
    [RULE_EQUIVALENCE] = {"Both directions", .meaning = "A ↔ B means A → B and B → A."},
    [RULE_FORALL_RIGHT] = {"Take any value",
                           .meaning =
                               "What holds of a value about which nothing is known holds of all."},
    [RULE_EXISTS_LEFT] = {"Take such a value",
                          .meaning = "A value that is known to exist gets a name."},
    [RULE_FORALL_LEFT] = {"Use an instance",
                          .meaning = "What is given for all values is given for this one."},
    [RULE_EXISTS_RIGHT] = {"Give an example", .meaning = "To show that a value exists, name one."},
    [RULE_ASSIGN] = {"Substitute",
                     .meaning = "The assigned value is put in place of the variable."},
    [RULE_ASSIGN_EQ] =
        {"Assign",
         .meaning = "The variable equals its new value, and a ghost variable keeps the old one."},
    [RULE_GHOST] = {"Name a value", .meaning = "A new ghost variable stands for a term."},
    [RULE_SWAP] = {"Exchange equals",
                   .meaning = "Two variables that are given as equal change places."},
    [RULE_UNFOLD] = {"Unfold the program",
                     .meaning = "A program is replaced by its meaning in terms of its parts."},
    [RULE_DUAL] = {"Some run", .meaning = "Some run ends in A if not all runs end in ¬A."},
    [RULE_SPLIT] = {"Split the outcome",
                    .meaning = "All runs end in A and B if all end in A and all end in B."},
    [RULE_DX] = {"No time passes",
                 .meaning = "An evolution may stop at once, if its domain holds at the start."},
    [RULE_MONO] = {"After the program",
                   .meaning = "What is known to hold after the program implies what is "
                              "wanted there. Facts about what it changes are dropped."},
    [RULE_LOOP] = {"Loop invariant",
                   .meaning = "A formula holds after any number of rounds if it holds at first and "
                              "each round keeps it.",
                   {"The invariant holds at first", "Each round keeps the invariant",
                    "The invariant is enough"},
                   "loop"},
    [RULE_CON] = {"Loop variant",
                  .meaning = "A loop can reach its aim if each round can lower a measure by 1.",
                  {"The measure has a value", "A round can lower the measure",
                   "At zero the aim is reached"},
                  "loop"},
    [RULE_DW] = {"Use the domain", .meaning = "The domain of an evolution holds at its end. Facts "
                                              "about what it changes are dropped."},
    [RULE_DC] = {"Lemma about the motion",
                 .meaning =
                     "A formula is proved to hold throughout an evolution, and is then its domain.",
                 {"It holds throughout the motion"},
                 "motion"},
    [RULE_DI] = {"Differential invariant",
                 .meaning =
                     "A comparison stays true if it holds at first and the rates of change of its "
                     "sides compare likewise.",
                 {"It holds at first", "The rates keep it"},
                 "motion"},
    [RULE_DG] = {"Differential ghost",
                 .meaning = "A ghost variable with a linear differential equation is added. It "
                            "changes nothing else.",
                 {"With the ghost", "Its equation is continuous"},
                 "motion"},
    [RULE_SOLVE] = {"Solve the equations",
                    .meaning = "An evolution is replaced by its polynomial solution, "
                               "which is checked by differentiating."},
    [RULE_DEFINE] = {"Use a definition", .meaning = "The defining property of a quotient, root, "
                                                    "absolute value, minimum or maximum is given."},
    [RULE_ARITH] =
        {"Arithmetic",
         .meaning =
             "If the goal were false, a polynomial identity would give a number the wrong sign."},
};

const Gloss *glossary(Rule rule) {
  return &GLOSSES[rule];
}
