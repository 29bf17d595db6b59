#include "format/invariants.h"

#include "format/graphs.h"
#include "format/respell.h"
#include "game/network/network.h"

enum { LONGEST_FIXTURE = 4000, MOST_PAYOFFS = 4000, MOST_PLAYERS = 64 };

/* The payoffs when the first k players take their second action, for each k. */
static void add_some_payoffs(text_buffer *text, const rtmx_game *game) {
    uint32_t profile[MOST_PLAYERS] = {0};
    for (size_t k = 0; k <= game->players; k++) {
        mpq_t *payoffs = game_rewards(game, profile);
        for (size_t i = 0; i < game->players; i++)
            text_printf(text, " %s", spelled(payoffs[i]));
        mem_free_rationals(payoffs, game->players);
        if (k < game->players)
            profile[k] = rtmx_game_actions(game, k) > 1;
    }
}

const char *fingerprint_of(const rtmx_game *game) {
    text_buffer text = {0};
    text_printf(&text, "%u players%s ", game->players, game->noise ? " with a range" : "");
    if (game->players > MOST_PLAYERS)
        return keep(text.data);
    if (network_base(game))
        text_add_string(&text, graph_of(game));
    if (game->states || (!network_base(game) && game_table_size(game) <= MOST_PAYOFFS))
        text_add_string(&text, converted(game, "--format json", NULL));
    else
        add_some_payoffs(&text, game);
    return keep(text.data);
}

typedef struct {
    const rtmx_game *game; /* or NULL */
    rtmx_error error;
} attempt;

/* Its notes go nowhere, so that the test which has the fixture sees only its own. */
static attempt try_reading(const char *name, const void *bytes, size_t size,
                           rtmx_options *options) {
    attempt made = {0};
    rtmx_game *game = NULL;
    rtmx_options_on_note(options, NULL, NULL);
    const rtmx_code code = rtmx_game_parse(&game, name, bytes, size, options, &made.error);
    ck_assert_msg(code == RTMX_OK || code == RTMX_BAD_INPUT, "%s", made.error.message);
    made.game = kept_game(game);
    return made;
}

/* ---- read_with ---- */

static void expect_read_with(const rtmx_game *game, const char *name, const char *bytes,
                             size_t size) {
    argument_list all = arguments_given(game->origin);
    arguments_add(&all, game->pins);
    rtmx_options *options = options_of("--guess no", NULL);
    arguments_apply(options, &all);
    const char *typed = keep(arguments_typed(&all));
    arguments_clear(&all);
    const attempt again = try_reading(name, bytes, size, options);
    ck_assert_msg(again.game, "with %s: %s\n%.600s", typed, again.error.message, bytes);
    ck_assert_uint_eq(again.game->account.count, 0);
    ck_assert_msg(strcmp(fingerprint_of(again.game), fingerprint_of(game)) == 0,
                  "%s reads another game:\n%.600s", typed, bytes);
}

/* ---- Dialects ---- */

/* An action named 1.5 is respelt with the payoffs, so commas count as points. */
static const char *outcome_of(const attempt *made) {
    if (!made->game)
        return "a refusal: ";
    char *text =
        text_format("%zu assumed: %s", made->game->account.count, fingerprint_of(made->game));
    for (char *comma = text; (comma = strchr(comma, ','));)
        *comma = '.';
    return keep(text);
}

static bool names_dialect(const attempt *made) {
    return strstr(made->error.message, "--separator") || strstr(made->error.message, "--decimal");
}

/* A refusal may be about the dialect itself. And every format that is not a sheet refuses
 * --separator by name. */
static dialect dialect_of_refused(const attempt *made, const char *name, const char *text,
                                  const char *words) {
    const attempt probe = try_reading(name, text, strlen(text),
                                      options_of(format("%s --separator tab", words), NULL));
    if (names_dialect(made) || strstr(probe.error.message, "--separator"))
        return (dialect){0};
    return (dialect){separator_of(text), '.'};
}

/* The decimal mark is 0 unless a payoff or a weight has one, since elsewhere 1.5 is a name. */
static dialect dialect_of_game(const rtmx_game *game) {
    const char *separator = game->pins->value[OPTION_SEPARATOR];
    const char *decimal = game->pins->value[OPTION_DECIMAL];
    dialect own = {0};
    if (separator)
        own.separator = ",;\t "[text_choice(separator, "comma|semicolon|tab|space")];
    if (decimal)
        own.decimal = ".,"[text_choice(decimal, "point|comma")];
    return own;
}

/* A sheet with spaces between its cells is only the model for the others, since a space may also
 * be part of a name. */
static void expect_any_dialect(attempt first, const char *name, const char *text,
                               const char *words) {
    static const dialect DIALECTS[] = {{',', '.'}, {';', '.'}, {'\t', '.'},
                                       {',', ','}, {';', ','}, {'\t', ','}};
    if (strstr(words, "--separator"))
        return;
    dialect own =
        first.game ? dialect_of_game(first.game) : dialect_of_refused(&first, name, text, words);
    const bool keeps_mark = !own.decimal || strstr(words, "--decimal");
    own.decimal = own.decimal == ',' ? ',' : '.';
    const char *model = own.separator == ' ' ? NULL : text;
    for (const dialect *to = DIALECTS; to < DIALECTS + LENGTH(DIALECTS); to++) {
        const char *other =
            keeps_mark && to->decimal != own.decimal ? NULL : respelt(text, own, *to);
        if (!other)
            continue;
        /* If every number is like 3,5 then the sheet could be a grid of pairs. */
        const char *told =
            to->decimal != own.decimal && to->decimal == ',' && !has_whole_number(text)
                ? format("%s --decimal comma", words)
                : words;
        const attempt made = try_reading(name, other, strlen(other), options_of(told, NULL));
        if (!model) {
            model = other;
            first = made;
        }
        const char *wanted = outcome_of(&first);
        const char *found = outcome_of(&made);
        ck_assert_msg(strcmp(wanted, found) == 0,
                      "with '%s',\n%.500s\ngives %.200s%.200s\nbut\n%.500s\ngives %.200s%.200s",
                      told, model, wanted, first.error.message, other, found, made.error.message);
    }
}

void expect_invariants(const char *name, const void *bytes, size_t size, const char *words) {
    if (size > LONGEST_FIXTURE)
        return;
    const char *text = keep(mem_text(bytes, size));
    const attempt first = try_reading(name, text, size, options_of(words, NULL));
    if (first.game)
        expect_read_with(first.game, name, text, size);
    if (strlen(text) == size)
        expect_any_dialect(first, name, text, words);
}
