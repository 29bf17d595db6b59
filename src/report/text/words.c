/* Players, profiles and deviations, in words. */
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "report/text/page.h"

enum {
    LONGEST_NAME = 24,
    LONGEST_LIST = 96,  /* of names, so that it takes two lines */
    MOST_UNGROUPED = 6, /* players, of a profile that is spelled without counts */
    MOST_SPELLED = 20,
    MOST_SPANS = 6
};

static void add_name(text_buffer *out, const char *name) {
    char *label = text_label(name, LONGEST_NAME);
    text_add_string(out, label);
    mem_free(label);
}

static bool is_number(const char *name) {
    return !name[strspn(name, "0123456789")];
}

void words_add_named(text_buffer *out, const char *noun, const char *name) {
    text_add_string(out, is_number(name) ? noun : "");
    add_name(out, name);
}

void words_add_player(text_buffer *out, const rtmx_game *game, size_t player) {
    name_buffer buffer;
    words_add_named(out, "player ", game_player(&buffer, game, player));
}

void words_add_action(text_buffer *out, const rtmx_game *game, size_t player, uint32_t action) {
    name_buffer buffer;
    add_name(out, game_action(&buffer, game, player, action));
}

static void say_or_comment(const page *p, const char *label, const char *words) {
    if (p->format == FORMAT_TEXT) {
        page_say(p, label, "%s", words);
        return;
    }
    char *text = text_printable(words);
    fprintf(p->out, "%s %s %s.\n", p->format == FORMAT_LATEX ? "%" : "  //", label, text);
    mem_free(text);
}

void say_reading(const page *p, const game_account *account) {
    if (account->words)
        say_or_comment(p, "Read as", account->words);
    for (size_t k = 0; k < account->count; k++)
        say_or_comment(p, "Assumed", account->assumed[k]);
}

const char *words_proviso(const rtmx_game *game) {
    return game->account.count ? ", but it rests on what is assumed above" : "";
}

void say_game(const page *p, const rtmx_game *game) {
    char *title = text_cut(game->title ? game->title : "", 200);
    char *size = words_of(game).size ? words_of(game).size(game) : NULL;
    page_say(p, "Game", "%s%s%u players%s%s", title, *title ? " (" : "", game->players,
             size ? size : "", *title ? ")" : "");
    mem_free(size);
    mem_free(title);
    say_reading(p, &game->account);
}

char *words_player(const rtmx_game *game, size_t player) {
    text_buffer out = {0};
    words_add_player(&out, game, player);
    return out.data;
}

char *words_profile(const rtmx_game *game, const uint32_t *profile) {
    const size_t n = game->players;
    text_buffer out = {0};
    bool letters = n <= MOST_SPELLED;
    name_buffer buffer, other;
    for (size_t i = 0; i < n && letters; i++) {
        const char *name = game_action(&buffer, game, i, profile[i]);
        letters = strlen(name) == 1 && !text_is_digit(*name);
    }
    for (size_t i = 0, spans = 0, end = 0; i < n; i = end, spans++) {
        for (end = i + 1; !letters && n > MOST_UNGROUPED && end < n &&
                          strcmp(game_action(&buffer, game, i, profile[i]),
                                 game_action(&other, game, end, profile[end])) == 0;)
            end++;
        text_add_string(&out, i && !letters ? "," : "");
        if (n > MOST_SPELLED && spans == MOST_SPANS) {
            text_add_string(&out, "...");
            break;
        }
        words_add_action(&out, game, i, profile[i]);
        if (end - i > 1)
            text_printf(&out, "*%zu", end - i);
    }
    return text_take(&out);
}

char *words_target(const rtmx_game *game, const uint32_t *target) {
    return words_of(game).target(game, target);
}

void say_parameters(page *p, const rtmx_game *game) {
    if (words_of(game).say_parameters)
        words_of(game).say_parameters(p, game);
}

void say_target_in_full(const page *p, const rtmx_game *game, const uint32_t *target) {
    if (words_of(game).say_target)
        words_of(game).say_target(p, game, target);
}

static size_t count_spans(const uint32_t *profile, size_t players) {
    size_t count = 1;
    for (size_t i = 1; i < players; i++)
        count += profile[i] != profile[i - 1];
    return count;
}

char *words_listed_profile(const listing *l, const uint32_t *profile) {
    const uint32_t n = l->game->players;
    const size_t spans = count_spans(profile, n);
    const bool cut_short = n > MOST_SPELLED && spans > MOST_SPANS;
    const bool by_name = words_of(l->game).arbitrary_order && game_is_binary(l->game);
    if (!by_name || spans == 1 || !(l->player || cut_short))
        return words_target(l->game, profile);
    const orbits groups = orbits_grouped(n, profile);
    const uint32_t rarer = profile[2 * groups.second_size <= n ? groups.second_leader : 0];
    bool *marked = mem_new(n, sizeof *marked);
    for (uint32_t i = 0; i < n; i++)
        marked[i] = profile[i] == rarer;
    char *who = words_players(l, marked);
    char *text = text_format("%s for %s, else %s", rtmx_game_action_name(l->game, 0, rarer), who,
                             rtmx_game_action_name(l->game, 0, 1 - rarer));
    mem_free(who);
    mem_free(marked);
    return text;
}

char *words_deviation(const goal *aim, const deviation *d) {
    return words_of(aim->game).deviations->spell(aim, d);
}

char *words_players(const listing *l, const bool *marked) {
    const uint32_t n = l->game->players;
    size_t count = 0;
    for (size_t i = 0; i < n; i++)
        count += marked[i];
    if (count == 0 || (count == n && count > 2))
        return mem_string(count ? "everyone" : "nobody");
    text_buffer out = {0};
    name_buffer buffer;
    size_t named = 0;
    for (uint32_t k = 0; named < count && (out.length < LONGEST_LIST || named + 1 == count); k++) {
        if (!marked[listing_player(l, k)])
            continue;
        const char *name = listing_name(&buffer, l, k);
        if (named)
            text_add_string(&out, named + 1 == count ? " and " : ", ");
        else if (is_number(name))
            text_add_string(&out, count > 1 ? "players " : "player ");
        add_name(&out, name);
        named++;
    }
    if (named < count)
        text_printf(&out, " and %zu more", count - named);
    return out.data;
}

const char *words_concept(const goal *aim) {
    return aim->nash ? words_of(aim->game).equilibrium : "dominant";
}

/* A decimal with all its places, if it has few. */
static char *whole_decimal(const mpq_t value) {
    mpq_t shifted;
    mpq_init(shifted);
    mpq_set(shifted, value);
    uint32_t places = 0;
    for (; places < LIMIT_PLACES && !number_is_integer(shifted); places++)
        number_scale(shifted, shifted, 10, 1);
    char *text = number_is_integer(shifted) ? number_fixed(value, GREATER(places, 1))
                                            : number_fraction(value);
    mpq_clear(shifted);
    return text;
}

char *words_bounds(const optional bounds[ALL_BOUNDS]) {
    char *low = whole_decimal(bounds[BOUND_LOW].value);
    char *high = whole_decimal(bounds[BOUND_HIGH].value);
    char *text = text_format("from %s to %s", low, high);
    mem_free(low);
    mem_free(high);
    return text;
}

char *words_level(page *p, const rtmx_result *result) {
    const bool bounded = result->status == RTMX_BOUNDED;
    char *level = bounded ? words_bounds(result->bounds)
                          : page_both(p, result->said.level[RTMX_G_STAR].value);
    char *text = text_format("g* %s %s%s", bounded ? "is" : "=", level,
                             result->question.robust ? " in the worst case" : "");
    mem_free(level);
    return text;
}
