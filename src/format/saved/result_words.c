/* The words and keys of a result, for its reader and its writer. */
#include "format/saved/result_json.h"

const char *const STATUS_WORDS[4] = {"optimal", "infeasible", "approximate", "bounded"};
const char *const DILEMMA_WORDS[4] = {NULL, "none", "partial", "strict"};
const char *const STANDING_WORDS[4] = {NULL, "unique", "tied", "no"};
const char *const LEVEL_KEYS[ALL_LEVELS] = {"s_star", "g_star", "kappa", "selfishness_level"};
const char *const BOUND_KEYS[ALL_BOUNDS] = {"g_star_low", "g_star_high"};
const char *const S_BOUND_KEYS[ALL_BOUNDS] = {"s_star_low", "s_star_high"};
const char *const END_KEYS[ALL_ENDS] = {"worst", "best"};
const char *const RANGE_KEYS[ALL_ENDS] = {"low", "high"};
const char *const AMOUNT_KEYS[ALL_AMOUNTS] = {"rewards", "excess", "lawyer",
                                              NULL,      "fees",   "final_rewards"};
const char *const PROOF_KEYS[ALL_PROOFS] = {"deviations", "excess", "keep"};
const char *const BEST_MARGIN_KEY = "best_margin";
const char *const GROUP_KEYS[GROUP_SLOTS] = {"keep", "own_group", "other_group"};
const char *const SYMMETRY_WORDS[3] = {NULL, "rotation", "groups"};
