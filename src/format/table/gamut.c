/* GAMUT's default output: a line such as "[1  2] : [ -39.5 97.8 ]" for each profile. */
#include <string.h>

#include "base/memory.h"
#include "format/table/tables.h"

typedef struct {
    size_t players;
    uint32_t profile[LIMIT_TABLE_PLAYERS + 1];
    const char *at, *end; /* the rest of the line */
} gamut_line;

static bool take(gamut_line *line, char c) {
    while (line->at < line->end && cells_is_separator(*line->at))
        line->at++;
    const bool there = line->at < line->end && *line->at == c;
    line->at += there;
    return there;
}

/* 0 at a closing bracket, which is then taken, and at the end. */
static size_t take_word(gamut_line *line, const char **word) {
    if (take(line, ']'))
        return 0;
    for (*word = line->at;
         line->at < line->end && !cells_is_separator(*line->at) && *line->at != ']';)
        line->at++;
    return (size_t)(line->at - *word);
}

/* Reads as far as the first payoff. */
static bool take_profile(gamut_line *line) {
    if (!take(line, '['))
        return false;
    const char *word = NULL;
    for (size_t length = 0; (length = take_word(line, &word));) {
        uint64_t action = 0;
        if (!text_count(&action, word, length) || action == 0)
            return false;
        line->profile[LESSER(line->players, LIMIT_TABLE_PLAYERS)] =
            (uint32_t)LESSER(action, UINT32_MAX) - 1;
        line->players++;
    }
    return take(line, ':') && take(line, '[');
}

static gamut_line line_at(const char *start, const char *end) {
    const char *newline = memchr(start, '\n', (size_t)(end - start));
    return (gamut_line){.at = start, .end = newline ? newline : end};
}

static fit test_gamut(input *in) {
    gamut_line line = line_at(in->start, input_end(in));
    return take_profile(&line) ? FIT_SHOWN : FIT_NO;
}

/* Steps over comments and blank lines. False at the end of the file, or at a bad line. */
static bool next_line(source *s, gamut_line *line, const char **at) {
    for (const char *end = s->data + s->size; *at < end;) {
        *line = line_at(*at, end);
        *at = line->end + (line->end < end);
        if (!take(line, '#') && line->at < line->end)
            return take_profile(line) ||
                   source_refuse_at(
                       s, line->at,
                       "expected a line such as [1 2] : [ 0 4 ]; correct or remove it");
    }
    return false;
}

/* GAMUT's own comment on the actions shows whether the last lines have been lost. */
static void heed_comment(const source *s, const char *start, uint32_t *actions, size_t players) {
    static const char mark[] = "# Actions:";
    for (const char *at = s->data; start - at > (ptrdiff_t)sizeof mark; at++) {
        if (memcmp(at, mark, sizeof mark - 1) != 0)
            continue;
        gamut_line line = line_at(at + sizeof mark - 1, start);
        const char *word = NULL;
        uint64_t count = 0;
        for (size_t i = 0, length = 0;
             i < LESSER(players, LIMIT_TABLE_PLAYERS) && (length = take_word(&line, &word)) &&
             text_count(&count, word, length);
             i++)
            actions[i] = GREATER(actions[i], (uint32_t)LESSER(count, UINT32_MAX));
        return;
    }
}

static bool start_table(source *s, rtmx_game **game, const char *start) {
    uint32_t actions[LIMIT_TABLE_PLAYERS] = {0};
    size_t players = 0;
    size_t lines = 0;
    gamut_line line;
    for (const char *at = start; next_line(s, &line, &at); lines++) {
        if (lines && line.players != players)
            return source_refuse_at(
                s, line.at, "this profile has %zu actions, and the first has %zu; correct it",
                line.players, players);
        players = line.players;
        for (size_t i = 0; i < LESSER(players, LIMIT_TABLE_PLAYERS); i++)
            actions[i] = GREATER(actions[i], line.profile[i] + 1);
    }
    if (!task_ok(s->t))
        return false;
    heed_comment(s, start, actions, players);
    size_t payoffs = 0;
    if (table_measure(s->t, &payoffs, players, actions) && payoffs != lines * players)
        return source_refuse_at(
            s, s->data + s->size - 1,
            "the actions make %zu profiles, and the file has %zu; give each one once",
            payoffs / GREATER(players, 1), lines);
    return task_ok(s->t) ? table_begin(s, game, players, actions, source_line(s, start))
                         : task_locate(s->t, s->name, source_line(s, start));
}

static bool take_payoffs(source *s, gamut_line *line, cells *payoffs, size_t first) {
    const char *word = NULL;
    size_t j = 0;
    for (size_t length = 0; j < line->players && (length = take_word(line, &word)); j++)
        if (!source_cell(s, payoffs, first + j, word, length))
            return task_locate(s->t, s->name, source_line(s, word));
    return (j == line->players && take(line, ']') && (take(line, '#') || line->at == line->end)) ||
           source_refuse_at(s, line->at,
                            "expected %zu payoffs and a closing ]; give one for each player",
                            line->players);
}

static bool read_gamut(input *in, rtmx_game **game) {
    source *s = in->source;
    source_account(s, "GAMUT output");
    if (!start_table(s, game, in->start))
        return false;
    cells *payoffs = table_cells(*game);
    bool *seen = mem_new(payoffs->count / (*game)->players, sizeof *seen);
    gamut_line line;
    for (const char *at = in->start; task_ok(s->t) && next_line(s, &line, &at);) {
        const size_t index = table_index(*game, line.profile);
        if (seen[index])
            source_refuse_at(s, line.at, "this profile is repeated; give each one once");
        else
            seen[index] = take_payoffs(s, &line, payoffs, index * line.players);
    }
    mem_free(seen);
    return task_ok(s->t);
}

const game_format GAMUT_FORMAT = {.what = "a GAMUT file",
                                  .layer = LAYER_LINE,
                                  .input = INPUT_GAMUT,
                                  .takes = TABLE_OPTIONS,
                                  .test = test_gamut,
                                  .read = read_gamut};
