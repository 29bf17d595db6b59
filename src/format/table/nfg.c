/* Gambit's strategic form: a prologue, then either every payoff or a list of outcomes. */
#include <string.h>

#include "base/memory.h"
#include "format/input/tokens.h"
#include "format/table/tables.h"

typedef struct {
    source *s;
    const char *at, *end;
    char *title, **players;
    size_t player_count, action_lists;
    uint32_t actions[LIMIT_TABLE_PLAYERS];
    char **action_names[LIMIT_TABLE_PLAYERS];
    size_t payoffs;
} nfg;

/* The next character that is not a separator, or NUL at the end. */
static char peek(nfg *f) {
    f->at = token_start(f->at, f->end);
    return (char)(f->at < f->end ? *f->at : 0);
}

static bool take(nfg *f, char c) {
    const bool there = peek(f) == c;
    f->at += there;
    return there;
}

static bool expect(nfg *f, char c, const char *what) {
    return take(f, c) || source_refuse_at(f->s, LESSER(f->at, f->end - 1),
                                          "expected %c %s; see rtmx(5)", c, what);
}

static size_t take_word(nfg *f, const char **word) {
    peek(f);
    for (*word = f->at; f->at < f->end && !cells_is_separator(*f->at) && *f->at != '{' &&
                        *f->at != '}' && *f->at != '"';)
        f->at++;
    return (size_t)(f->at - *word);
}

/* With a NULL result, only skips it. */
static bool take_string(nfg *f, char **result, const char *what) {
    if (!expect(f, '"', what))
        return false;
    const char *opening = f->at;
    text_buffer text = {0};
    for (; f->at < f->end && *f->at != '"'; f->at++) {
        f->at += *f->at == '\\' && f->end - f->at > 1 && (f->at[1] == '"' || f->at[1] == '\\');
        if (result)
            text_add(&text, f->at, 1);
    }
    if (result)
        *result = text_take(&text);
    return take(f, '"') ||
           source_refuse_at(f->s, opening, "a quotation is never closed; add the closing \"");
}

static bool take_names(nfg *f, char ***names, size_t *count, size_t most, const char *what) {
    if (!expect(f, '{', what))
        return false;
    while (peek(f) == '"' && *count <= most && task_ok(f->s->t))
        take_string(f, MEM_PUSH(*names, *count), what);
    return task_ok(f->s->t) && (*count > most || expect(f, '}', "or a quoted name"));
}

static bool take_actions(nfg *f) {
    if (!expect(f, '{', "before the players' actions"))
        return false;
    while (f->action_lists < f->player_count && peek(f) != '}') {
        const size_t i = f->action_lists++;
        if (peek(f) == '{') {
            size_t count = 0;
            take_names(f, &f->action_names[i], &count, LIMIT_ACTIONS, "before a player's actions");
            f->actions[i] = (uint32_t)count;
        } else {
            const char *word = NULL;
            const size_t length = take_word(f, &word);
            uint64_t count = 0;
            if (!text_count(&count, word, length))
                source_refuse_at(
                    f->s, word,
                    "expected the number of player %zu's actions, or their names in { }", i + 1);
            f->actions[i] = (uint32_t)LESSER(count, UINT32_MAX);
        }
        if (!task_ok(f->s->t) || f->actions[i] > LIMIT_ACTIONS)
            return task_ok(f->s->t);
    }
    return (f->action_lists == f->player_count && take(f, '}')) ||
           source_refuse_at(f->s, f->at,
                            "the actions do not match the %zu players; give one entry for each",
                            f->player_count);
}

static bool take_prologue(nfg *f) {
    static const char *const words[] = {"nfg", "1", "r|d"};
    for (size_t k = 0; k < LENGTH(words); k++) {
        const char *word = NULL;
        const size_t length = take_word(f, &word);
        char *copy = mem_text(word, LESSER(length, 8));
        const bool right = text_choice(copy, words[k]) >= 0;
        mem_free(copy);
        if (!right)
            return source_refuse_at(f->s, word,
                                    "an .nfg file starts with NFG 1 R; correct it, or "
                                    "name another format with --input");
    }
    if (!take_string(f, &f->title, "before the title") ||
        !take_names(f, &f->players, &f->player_count, LIMIT_TABLE_PLAYERS,
                    "before the players' names"))
        return false;
    if (f->player_count >= 2 && f->player_count <= LIMIT_TABLE_PLAYERS && !take_actions(f))
        return false;
    if (!table_measure(f->s->t, &f->payoffs, f->player_count, f->actions))
        return task_locate(f->s->t, f->s->name, source_line(f->s, f->at));
    return peek(f) != '"' || take_string(f, NULL, "before the comment");
}

/* Makes the table once the file is known to hold as many entries as its prologue promises. */
static bool start_table(nfg *f, rtmx_game **game, const token_list *list, size_t needed,
                        const char *what) {
    if (list->count != needed)
        return source_refuse_at(
            f->s, list->count ? tokens_find(list, LESSER(needed, list->count - 1)) : f->end - 1,
            "too %s %s: the actions call for %zu, and the file has %zu; %s",
            list->count < needed ? "few" : "many", what, needed, list->count,
            list->count < needed
                ? "add those that are missing, or correct the actions"
                : "remove the rest, or correct the actions (a comma separates numbers here)");
    return table_begin(f->s, game, f->player_count, f->actions, 0);
}

/* With no cells, only counts the outcomes. The null outcome is the first. */
static bool take_outcomes(nfg *f, size_t *count, cells *into) {
    take(f, '{');
    for (*count = 1; take(f, '{'); ++*count) {
        if (peek(f) == '"' && !take_string(f, NULL, "before the outcome's name"))
            return false;
        const char *word = NULL;
        size_t j = 0;
        for (size_t length = 0; j < f->player_count && (length = take_word(f, &word)); j++)
            if (into && !source_cell(f->s, into, *count * f->player_count + j, word, length))
                return task_locate(f->s->t, f->s->name, source_line(f->s, word));
        if (j < f->player_count || !take(f, '}'))
            return source_refuse_at(
                f->s, f->at, "outcome %zu does not have %zu payoffs; give one for each player",
                *count, f->player_count);
    }
    return expect(f, '}', "after the outcomes");
}

static bool place_outcomes(nfg *f, cells *payoffs, cells *outcomes, size_t count) {
    const size_t n = f->player_count;
    for (size_t at = 0; at < payoffs->count; at += n) {
        const char *word = token_start(f->at, f->end);
        f->at = token_end(word, f->end);
        uint64_t outcome = 0;
        if (!text_count(&outcome, word, (size_t)(f->at - word)) || outcome >= count)
            return source_refuse_at(f->s, word,
                                    "'%.*s' is not an outcome; give a number from 0 to %zu",
                                    (int)LESSER(f->at - word, 40), word, count - 1);
        for (size_t j = 0; j < n; j++)
            cells_copy(payoffs, at + j, outcomes, (size_t)outcome * n + j);
    }
    cells_take_big(payoffs, outcomes);
    return true;
}

static void take_body(nfg *f, rtmx_game **game) {
    const char *start = f->at;
    token_list list = {0};
    cells outcomes = {0};
    size_t count = 0;
    if (peek(f) != '{') {
        if (tokens_count(&list, f->s, f->at) && start_table(f, game, &list, f->payoffs, "payoffs"))
            tokens_read(&list, table_cells(*game));
    } else if (take_outcomes(f, &count, NULL) && tokens_count(&list, f->s, f->at) &&
               start_table(f, game, &list, f->payoffs / f->player_count, "outcome numbers") &&
               cells_init(f->s->t, &outcomes, count * f->player_count)) {
        f->at = start;
        if (take_outcomes(f, &count, &outcomes))
            place_outcomes(f, table_cells(*game), &outcomes, count);
    }
    cells_clear(&outcomes);
    mem_free(list.chunk);
}

static bool read_nfg(input *in, rtmx_game **game) {
    source *s = in->source;
    nfg f = {.s = s, .at = in->start, .end = input_end(in)};
    source_account(s, "Gambit .nfg");
    if (take_prologue(&f))
        take_body(&f, game);
    if (*game) {
        (*game)->title = f.title;
        (*game)->player_names = f.players;
        memcpy((*game)->action_names, f.action_names, f.player_count * sizeof *f.action_names);
    } else {
        mem_free(f.title);
        mem_free_strings(f.players, f.player_count);
        for (size_t i = 0; i < f.action_lists; i++)
            mem_free_strings(f.action_names[i], f.actions[i]);
    }
    return task_ok(s->t);
}

/* The three letters, a version, and soon a title. */
static fit starts_with_version(const input *in, const char *word) {
    const char *end = input_end(in);
    if (end - in->start < 5)
        return FIT_NO;
    for (size_t k = 0; k < 3; k++)
        if (text_lower(in->start[k]) != word[k])
            return FIT_NO;
    const char *at = token_start(in->start + 3, end);
    const bool versioned = text_is_space(in->start[3]) && at < end && text_is_digit(*at);
    return versioned && memchr(at, '"', LESSER((size_t)(end - at), 200)) ? FIT_SHOWN : FIT_NO;
}

static fit test_nfg(input *in) {
    return starts_with_version(in, "nfg");
}

const game_format NFG_FORMAT = {.what = "an .nfg file",
                                .layer = LAYER_LINE,
                                .input = INPUT_NFG,
                                .extensions = "nfg",
                                .takes = TABLE_OPTIONS,
                                .test = test_nfg,
                                .read = read_nfg};

static fit test_efg(input *in) {
    return starts_with_version(in, "efg");
}

static bool refuse_efg(input *in, rtmx_game **game) {
    (void)game;
    return source_refuse_at(
        in->source, in->start,
        "this is a Gambit extensive-form game (.efg); export its strategic form "
        "as .nfg, from Gambit's File menu or with pygambit's Game.to_nfg");
}

const game_format EFG_FORMAT = {.what = "an .efg file",
                                .layer = LAYER_LINE,
                                .input = INPUT_NONE,
                                .allowed_by = BIT(INPUT_NFG),
                                .takes = UINT64_MAX,
                                .test = test_efg,
                                .read = refuse_efg};
