/* A survey of a game, in words. */
#include "report/classify.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "format/saved/result_json.h"
#include "report/text/text.h"

enum { NAMED_PLAYERS = 12, EXACT_COUNT_BITS = 53 };

bool profiles_have_count(const profile_list *list) {
    return list->known && list->counted && mpz_sizeinbase(list->count, 2) <= EXACT_COUNT_BITS;
}

const char *words_welfare(const survey *s) {
    return option_word(OPTION_WELFARE, s->maximin ? WELFARE_MAXIMIN : WELFARE_UTILITARIAN);
}

/* CSV keeps to the form that --target reads. */
static char *spell_profile(const page *p, const listing *l, const uint32_t *profile) {
    return p->format == FORMAT_CSV ? words_profile(l->game, profile)
                                   : words_listed_profile(l, profile);
}

static char *explain_failure(page *p, const listing *l, const survey *s, condition c) {
    const rtmx_game *game = s->q.game;
    const uint32_t i = s->tests.witness[c].player;
    char *player = words_player(game, i);
    uint32_t *profile = survey_witness(s, c);
    text_buffer out = {0};
    text_printf(&out, "fails: %s%s", c == WELFARE_RISES ? "for " : "", player);
    text_add_string(&out, c == WELFARE_RISES ? ", welfare is"
                          : profile          ? " earns"
                                             : " never gains by leaving the target");
    mpq_t value;
    mpq_init(value);
    for (size_t side = 0; profile && side < 2; side++) {
        const uint32_t *at = side && c == ALL_GAIN ? s->q.target : profile;
        profile[i] = side ? s->q.target[i] : profile[i];
        mpq_t *rewards = game_rewards(game, at);
        if (c == WELFARE_RISES)
            survey_welfare(value, s, at);
        char *amount = page_exact(p, c == WELFARE_RISES ? value : rewards[i]);
        char *where = spell_profile(p, l, at);
        if (side && at == profile && words_of(game).arbitrary_order && p->format != FORMAT_CSV)
            text_printf(&out, ", and %s once it keeps to the target", amount);
        else
            text_printf(&out, "%s %s at %s", side ? " and" : "", amount, where);
        mem_free(amount);
        mem_free(where);
        mem_free_rationals(rewards, game->players);
    }
    mpq_clear(value);
    mem_free(profile);
    mem_free(player);
    return out.data;
}

static char *spell_list(const page *p, const listing *l, const profile_list *list) {
    if (!list->known)
        return text_format("not listed, since that needs the table of more than %d players",
                           LIMIT_EXPANDED_PLAYERS);
    text_buffer out = {0};
    for (size_t k = 0; k < list->shown; k++) {
        char *profile = spell_profile(p, l, list->profiles + k * l->game->players);
        text_printf(&out, "%s%s", k ? "; " : "", profile);
        mem_free(profile);
    }
    if (list->more && profiles_have_count(list))
        text_printf(&out, "; ... (%.0f in all)", mpz_get_d(list->count));
    else if (list->more)
        text_add_string(&out, "; ... (too many to count here)");
    return out.data ? out.data : mem_string("none");
}

static char *spell_dominant(const survey *s) {
    const rtmx_game *game = s->q.game;
    text_buffer out = {0};
    const bool *dominant = s->dominant;
    size_t having = 0;
    name_buffer buffer;
    for (size_t i = 0; i < game->players; i++)
        for (uint32_t a = 0, listed = 0; a < rtmx_game_actions(game, i); a++) {
            if (!*dominant++ || (having += listed++ == 0) > NAMED_PLAYERS || listed > NAMED_PLAYERS)
                continue;
            char *player = words_player(game, i);
            if (listed == 1)
                text_printf(&out, "%s%s:", out.length ? "; " : "", player);
            text_printf(&out, "%s %.40s", listed > 1 ? "," : "",
                        listed < NAMED_PLAYERS ? game_action(&buffer, game, i, a) : "...");
            mem_free(player);
        }
    if (having > NAMED_PLAYERS)
        text_printf(&out, "; ... (%zu players have one)", having);
    return out.data ? out.data : mem_string("none");
}

/* Where all have the same actions, the players are named once for each that is dominant. */
static char *spell_dominant_once(const listing *l, const survey *s) {
    const uint32_t n = l->game->players;
    text_buffer out = {0};
    name_buffer buffer;
    bool *having = mem_new(n, sizeof *having);
    const size_t actions = rtmx_game_actions(l->game, 0);
    for (uint32_t a = 0; a < actions; a++) {
        for (uint32_t i = 0; i < n; i++)
            having[i] = s->dominant[actions * i + a];
        if (!memchr(having, true, n))
            continue;
        char *who = words_players(l, having);
        text_printf(&out, "%s%.40s for %s", out.length ? "; " : "",
                    game_action(&buffer, l->game, 0, a), who);
        mem_free(who);
    }
    mem_free(having);
    return out.data ? out.data : mem_string("none");
}

/* A paragraph of text, or a row of a table. Frees the value. */
static void put(grid *g, const char *label, const char *meaning, char *value) {
    if (g->p->format == FORMAT_TEXT) {
        page_say(g->p, label, "%s%s%s", meaning, *meaning ? " " : "", value);
    } else {
        grid_text(g, "%s", label);
        grid_text(g, "%s", value);
    }
    mem_free(value);
}

static char *spell_welfare(page *p, const survey *s) {
    mpq_t welfare;
    mpq_init(welfare);
    survey_welfare(welfare, s, s->q.target);
    char *amount = page_exact(p, welfare);
    char *text = text_format("%s, %s at the target", words_welfare(s), amount);
    mem_free(amount);
    mpq_clear(welfare);
    return text;
}

/* `words` spells the values, which LaTeX sets as plain text. */
static void put_findings(grid *g, page *words, const listing *l, const survey *s) {
    static const char *const labels[] = {"(i)", "(ii) strict", "(ii) part", "(iii)"};
    static const char *const meanings[] = {
        "\"Keeping to the target always raises welfare\"", "\"Leaving it always pays\"",
        "\"Leaving it sometimes pays each player\"", "\"All prefer it to its opposite\""};
    put(g, "Target", "", spell_profile(words, l, s->q.target));
    put(g, "Welfare", "", spell_welfare(words, s));
    put(g, "Dilemma", "",
        mem_string(s->dilemma ? DILEMMA_WORDS[s->dilemma]
                              : "not defined, since not every player has two actions"));
    for (condition c = WELFARE_RISES; s->dilemma && c < ALL_CONDITIONS; c++)
        put(g, labels[c], meanings[c],
            s->tests.holds[c] ? mem_string("holds") : explain_failure(words, l, s, c));
    put(g, "Optima", "", spell_list(words, l, &s->optima));
    put(g, "Equilibria", "", spell_list(words, l, &s->equilibria));
    const bool once = words->format != FORMAT_CSV && (s->dilemma || !l->game->actions) &&
                      game_has_common_actions(l->game);
    put(g, "Dominant", "", once ? spell_dominant_once(l, s) : spell_dominant(s));
}

static void write_words(page *p, const survey *s) {
    grid g = {.p = p, .alignment = "l", .columns = 2};
    page words = page_begin(p->t, p->out, p->format == FORMAT_CSV ? FORMAT_CSV : FORMAT_TEXT);
    listing l = listing_of(s->q.game);
    if (p->format == FORMAT_LATEX)
        say_reading(p, &s->q.game->account);
    if (p->format == FORMAT_TEXT)
        say_game(p, s->q.game);
    else
        put(&g, "Property", "", mem_string("Value"));
    put_findings(&g, &words, &l, s);
    if (p->format != FORMAT_TEXT)
        grid_write(&g);
    p->rounded = words.rounded;
    page_end(p, "--format csv");
    listing_clear(&l);
}

void write_survey(task *t, FILE *out, const survey *s, format_choice format) {
    if (format == FORMAT_JSON) {
        write_survey_json(out, s);
        if (!s->optima.known || !s->equilibria.known)
            task_note(t, "a list that needs the table of more than %d players is null",
                      LIMIT_EXPANDED_PLAYERS);
        return;
    }
    page p = page_begin(t, out, format);
    write_words(&p, s);
}
