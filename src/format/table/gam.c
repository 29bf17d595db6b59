/* GameTracer's .gam: the number of players, each one's number of actions, and then all of the first
 * player's payoffs, all of the second's, and so on, with the first player's action changing
 * fastest.
 */
#include <string.h>

#include "base/memory.h"
#include "format/input/tokens.h"
#include "format/table/tables.h"

typedef struct {
    size_t players, payoffs;
    uint32_t actions[LIMIT_TABLE_PLAYERS];
    const char *at;
    token_list numbers;
} gam;

static bool take_count(source *s, gam *g, uint64_t *count, const char *what) {
    const char *end = s->data + s->size;
    const char *word = token_start(g->at, end);
    g->at = token_end(word, end);
    return text_count(count, word, (size_t)(g->at - word)) ||
           source_refuse_at(s, word, "expected the number of %s, as a .gam file starts; correct it",
                            what);
}

static bool take_shape(source *s, gam *g) {
    uint64_t count = 0;
    if (!take_count(s, g, &count, "players"))
        return false;
    g->players = (size_t)LESSER(count, UINT32_MAX);
    for (size_t i = 0; i < g->players && g->players <= LIMIT_TABLE_PLAYERS; i++) {
        if (!take_count(s, g, &count, "a player's actions"))
            return false;
        g->actions[i] = (uint32_t)LESSER(count, UINT32_MAX);
    }
    if (!table_measure(s->t, &g->payoffs, g->players, g->actions))
        return task_locate(s->t, s->name, source_line(s, g->at));
    if (!tokens_count(&g->numbers, s, g->at))
        return false;
    return g->numbers.count == g->payoffs ||
           source_refuse_at(
               s, s->data + s->size - 1,
               "the actions call for %zu payoffs, and the file has %zu; correct one or "
               "the other",
               g->payoffs, g->numbers.count);
}

/* Nothing announces this format, but the numbers add up by chance only in a tiny file. */
static fit test_gam(input *in) {
    const char *end = input_end(in);
    const char *after = token_end(in->start, end);
    const char *next = token_start(after, end);
    if (!text_is_digit(*in->start) || !memchr(after, '\n', (size_t)(next - after)))
        return FIT_NO;
    gam g = {.at = in->start};
    bool fits = take_shape(in->source, &g);
    for (size_t i = 0; fits && i < g.players; i++)
        fits = g.actions[i] >= 2;
    mem_free(g.numbers.chunk);
    return fits ? FIT_SHOWN : FIT_NO;
}

static bool read_gam(input *in, rtmx_game **game) {
    source *s = in->source;
    gam g = {.at = in->start};
    cells listed = {0};
    source_account(s, "GameTracer .gam");
    if (take_shape(s, &g) && table_begin(s, game, g.players, g.actions, 0) &&
        cells_init(s->t, &listed, g.payoffs) && tokens_read(&g.numbers, &listed)) {
        const size_t profiles = g.payoffs / g.players;
        for (size_t k = 0; k < g.payoffs; k++)
            cells_copy(table_cells(*game), k, &listed, k % g.players * profiles + k / g.players);
        cells_take_big(table_cells(*game), &listed);
    }
    cells_clear(&listed);
    mem_free(g.numbers.chunk);
    return task_ok(s->t);
}

const game_format GAM_FORMAT = {.what = "a .gam file",
                                .layer = LAYER_LINE,
                                .input = INPUT_GAM,
                                .extensions = "gam",
                                .takes = TABLE_OPTIONS,
                                .test = test_gam,
                                .read = read_gam};
