/* What the writers and the reader of derivations must spell alike. */
#include "format/saved/derivation_json.h"

const char *const PIECES_KEYS[ALL_DERIVED] = {"s_star_pieces", "g_star_pieces"};

const char *const BREAK_WORDS[BREAK_UNSTATED + 1] = {[BREAK_LEVEL] = "level",
                                                     [BREAK_NO_LEVEL] = "none",
                                                     [BREAK_POLE] = "pole",
                                                     [BREAK_UNSTATED] = "unstated"};

spelling derivation_spelling(const derivation *d) {
    return (spelling){.name = d->games->name, .over = d->games->over};
}
