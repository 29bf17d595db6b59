/* Tells what an input is, from its content and the options, and hands it to a reader. */
#include "format/read.h"

#include <string.h>

#include "base/memory.h"
#include "game/generate.h"

enum { PREAMBLE_LINES = 100, UNKNOWN = -1 };

static bool is_versioned(const char *line, const char *end, const char *word) {
    if (end - line < 5)
        return false;
    for (size_t k = 0; k < 3; k++)
        if ((line[k] | 32) != word[k])
            return false;
    const char *at = line + 3;
    while (at < end && text_is_space(*at))
        at++;
    return at > line + 3 && at < end && text_is_digit(*at) &&
           memchr(at, '"', LESSER((size_t)(end - at), 200));
}

static bool opens_json(const char *line, const char *end) {
    const char *next = line + 1;
    while (next < end && text_is_space(*next))
        next++;
    return next < end &&
           ((*line == '{' && strchr("\"}/'", *next)) || (*line == '[' && strchr("[(]", *next)));
}

/* Looks for a format that announces itself, below any title or comments. */
static int32_t recognise(source *s, const char **start) {
    const char *end = s->data + s->size;
    const char *line = s->data;
    for (size_t k = 0; k < PREAMBLE_LINES && line; k++) {
        while (line < end && text_is_space(*line))
            line++;
        if (line == end)
            break;
        *start = line;
        if (is_versioned(line, end, "efg"))
            source_refuse_at(
                s, line,
                "this is a Gambit extensive-form game (.efg); export its strategic form "
                "as .nfg, from Gambit's File menu or with pygambit's Game.to_nfg");
        if (k == 0 && end - line > 5 && memcmp(line, "<?xml", 5) == 0)
            source_refuse_at(s, line, "this is XML; export the game as .nfg, CSV or an edge list");
        if (is_versioned(line, end, "nfg"))
            return INPUT_NFG;
        if (is_gamut_line(line, end))
            return INPUT_GAMUT;
        if (opens_json(line, end))
            return INPUT_JSON;
        line = memchr(line, '\n', (size_t)(end - line));
    }
    *start = s->data;
    return UNKNOWN;
}

static int32_t guess_from_name(const char *name) {
    const char *dot = strrchr(name, '.');
    const int32_t known = dot ? text_choice(dot + 1, "nfg|json|npy|edges|edgelist") : -1;
    static const int32_t inputs[] = {INPUT_NFG, INPUT_JSON, INPUT_NPY, INPUT_EDGES, INPUT_EDGES};
    return known < 0 ? UNKNOWN : inputs[known];
}

static bool read_table_of_numbers(sheet *rows, rtmx_game **game, int32_t input) {
    char *const *text = rows->source->t->options->text;
    const bool free_choice = input != INPUT_SCHELLING && !text[OPTION_COUNT];
    if (free_choice && !text[OPTION_SYMMETRIC] && !text[OPTION_ACTIONS] && !text[OPTION_PAYOFFS] &&
        looks_like_grid(rows))
        return read_grid(rows, game);
    if (!sheet_find_body(rows))
        return false;
    if (!free_choice)
        return read_schelling(rows, game);
    if (text[OPTION_ACTIONS] || text[OPTION_PAYOFFS])
        return read_profiles(rows, game);
    if (!text[OPTION_SYMMETRIC] && looks_like_schelling(rows))
        return read_schelling(rows, game);
    return !text[OPTION_SYMMETRIC] && looks_like_profiles(rows) ? read_profiles(rows, game)
                                                                : read_single_matrix(rows, game);
}

static bool read_sheet(source *s, rtmx_game **game, int32_t input) {
    char *const *text = s->t->options->text;
    const bool edges =
        input == INPUT_EDGES || (input == UNKNOWN && (text[OPTION_BASE] || text[OPTION_C] ||
                                                      text[OPTION_D] || text[OPTION_DIRECTED]));
    sheet rows;
    if (sheet_split(&rows, s) && edges)
        read_edges(&rows, game);
    else if (task_ok(s->t))
        read_table_of_numbers(&rows, game, input);
    sheet_clear(&rows);
    return task_ok(s->t);
}

static bool read_any(source *s, rtmx_game **game) {
    if (s->t->options->text[OPTION_GAME])
        return source_refuse(s, 0, "both a file and --game are given; give one or the other");
    int32_t input = option_choice(s->t->options, OPTION_INPUT, UNKNOWN);
    if (input == INPUT_NPY ||
        (input == UNKNOWN && s->size >= 6 && memcmp(s->data, "\x93NUMPY", 6) == 0))
        return read_npy(s, game);
    if (!source_decode(s))
        return false;
    const char *start = s->data;
    if (input != INPUT_CSV && input != INPUT_SCHELLING && input != INPUT_EDGES) {
        const int32_t seen = recognise(s, &start);
        if (input == UNKNOWN)
            input = seen == UNKNOWN ? guess_from_name(s->name) : seen;
        if (input != seen)
            start = s->data;
    }
    if (!task_ok(s->t))
        return false;
    switch (input) {
    case INPUT_NFG:
        return read_nfg(s, game, start);
    case INPUT_JSON:
        return read_json(s, game, start);
    case INPUT_GAMUT:
        return read_gamut(s, game, start);
    case INPUT_NPY:
        return read_npy(s, game);
    default:
        return read_sheet(s, game, input);
    }
}

static bool keep_or_free(task *t, rtmx_game **game) {
    if (*game && task_ok(t)) {
        (*game)->origin = options_copy(t->options);
        return true;
    }
    rtmx_game_free(*game);
    *game = NULL;
    return false;
}

bool read_source(source *s, rtmx_game **game) {
    const task_phase before = task_enter(s->t, PHASE_READ);
    *game = NULL;
    if (read_any(s, game) && *game && (*game)->kind == &TABLE_KIND &&
        snap_cells(s, table_cells(*game)))
        table_finish(s->t, *game);
    task_enter(s->t, before);
    return keep_or_free(s->t, game);
}

bool read_game(task *t, rtmx_game **game, const char *path) {
    const task_phase before = task_enter(t, PHASE_READ);
    *game = NULL;
    if (path) {
        source s;
        if (source_open(t, &s, path))
            read_source(&s, game);
        source_close(&s);
    } else {
        game_generate(t, game);
        keep_or_free(t, game);
    }
    task_enter(t, before);
    return task_ok(t);
}

rtmx_code rtmx_game_read(rtmx_game **game, const char *path, const rtmx_options *options,
                         rtmx_error *error) {
    task t;
    task_begin(&t, options);
    read_game(&t, game, path);
    return task_end(&t, error);
}

rtmx_code rtmx_game_parse(rtmx_game **game, const char *name, const void *bytes, size_t size,
                          const rtmx_options *options, rtmx_error *error) {
    task t;
    task_begin(&t, options);
    source s = source_of_bytes(&t, name, bytes, size);
    read_source(&s, game);
    source_close(&s);
    return task_end(&t, error);
}
