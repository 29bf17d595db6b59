/* A Markov game in JSON: rewards[state][a1]...[an][player], and transitions[state][a1]...[an]. */
#include "format/input/json.h"
#include "format/input/scan.h"

#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "format/markov/draft.h"
#include "format/markov/formats.h"

typedef struct {
    source *s;
    markov_draft d;
    bool named; /* the file names the states */
    uint32_t counts[LIMIT_TABLE_PLAYERS];
    uint32_t first[LIMIT_TABLE_PLAYERS]; /* the action that each menu starts with, as listed */
} document;

static spot spot_of(const json *value) {
    return (spot){0, value->text};
}

static bool is_list(const document *doc, const json *list, size_t count, const char *what) {
    return (list->type == JSON_ARRAY && list->length == count) ||
           source_refuse_at(doc->s, list->text,
                            "expected a list of %zu, one for each %s; make it so", count, what);
}

static bool read_number(document *doc, mpq_t number, const json *value) {
    if (!json_is_scalar(value))
        return source_refuse_at(doc->s, value->text, "this is not a number; put one there");
    char *text = value->type == JSON_STRING ? json_text(value) : NULL;
    const bool ok = text ? source_payoff(doc->s, number, text, strlen(text))
                         : source_payoff(doc->s, number, value->text, value->length);
    mem_free(text);
    return ok || task_locate(doc->s->t, doc->s->name, source_line(doc->s, value->text));
}

/* ---- Names ---- */

/* A name that is listed and is not empty, or else the number from 1. For mem_free. */
static char *name_of(const document *doc, const json *item, size_t index) {
    if (item && !json_is_scalar(item))
        source_refuse_at(doc->s, item->text, "a name is not text; put it in double quotes");
    char *name = json_is_scalar(item) ? json_text(item) : NULL;
    if (name && *name)
        return name;
    mem_free(name);
    return text_format("%zu", index + 1);
}

/* Numbers `count` names among `all`. `list` may be NULL, and so may `numbers`. */
static bool read_names(const document *doc, uint32_t *numbers, name_list *all, const json *list,
                       size_t count, const char *what) {
    if (list && !is_list(doc, list, count, what))
        return false;
    key_index seen = {0};
    for (size_t k = 0; k < count && task_ok(doc->s->t); k++) {
        char *name = name_of(doc, list ? list + 1 + k : NULL, k);
        const uint32_t number = name_list_add(all, name);
        if (list && index_add(&seen, &number, sizeof number) < k)
            source_refuse_at(doc->s, list[1 + k].text, "'%.40s' is listed twice; name each %s once",
                             name, what);
        if (numbers)
            numbers[k] = number;
        mem_free(name);
    }
    index_clear(&seen);
    return task_ok(doc->s->t);
}

static const json *find(const document *doc, const json *root, const char *key) {
    const json *value = json_get(doc->s, root, key);
    return json_is_absent(value) ? NULL : value;
}

static bool read_players(document *doc, const json *list) {
    if (!list || !is_list(doc, list, doc->d.m->players, "player"))
        return task_ok(doc->s->t);
    doc->d.players = mem_new(list->length, sizeof *doc->d.players);
    for (size_t i = 0; i < list->length && task_ok(doc->s->t); i++)
        doc->d.players[i] = name_of(doc, list + 1 + i, i);
    return task_ok(doc->s->t);
}

/* It may be only their number. */
static bool read_states(document *doc, const json *states, size_t count) {
    uint64_t said = 0;
    const bool counted = json_is(states, JSON_NUMBER) &&
                         text_count(&said, states->text, states->length) && said == count;
    doc->named = states && !counted;
    return read_names(doc, NULL, &doc->d.states, doc->named ? states : NULL, count, "state");
}

static bool read_discount(document *doc, const json *root) {
    const json *value =
        doc->s->t->options->given[OPTION_DISCOUNT] ? NULL : find(doc, root, "discount");
    const bool listed = json_is(value, JSON_ARRAY);
    const size_t count = listed ? value->length : value != NULL;
    mpq_t *given = mem_rationals(count);
    draft_hold(&doc->d);
    for (size_t k = 0; k < count && read_number(doc, given[k], value + listed + k);)
        k++;
    draft_release(&doc->d);
    if (task_ok(doc->s->t))
        draft_discount(&doc->d, given, count, spot_of(value ? value : root));
    mem_free_rationals(given, count);
    return task_ok(doc->s->t);
}

/* ---- One play ---- */

static uint32_t find_state(document *doc, const json *key) {
    if (!doc->named) {
        source_refuse_at(
            doc->s, key->text,
            "the states have no names, so this one is unclear; list them as \"states\"");
        return UINT32_MAX;
    }
    char *name = json_text(key);
    const uint32_t state = draft_find_state(&doc->d, name, spot_of(key));
    mem_free(name);
    return state;
}

static bool is_zero(const json *value) {
    return value->type == JSON_NUMBER && (value->length == 1 || value->length == 3) &&
           memcmp(value->text, "0.0", value->length) == 0;
}

static bool read_chances(document *doc, const json *chances) {
    if (chances->type == JSON_OBJECT) {
        for (const json *key = chances + 1; key < json_next(chances); key = json_next(key + 1)) {
            const uint32_t to = find_state(doc, key);
            if (to == UINT32_MAX || !read_number(doc, draft_outcome(&doc->d, to), key + 1))
                return false;
        }
        return true;
    }
    if (!is_list(doc, chances, doc->d.states.count, "state, or {state: probability}"))
        return false;
    for (uint32_t to = 0; to < chances->length; to++)
        if (!is_zero(chances + 1 + to) &&
            !read_number(doc, draft_outcome(&doc->d, to), chances + 1 + to))
            return false;
    return true;
}

static int compare_successor(const void *state, const void *outcome) {
    return ORDER(*(const uint32_t *)state, ((const outcome_draft *)outcome)->to);
}

/* The mean of {state: reward}, which must have every state that can follow. */
static bool read_mean_reward(document *doc, mpq_t mean, const json *by_state) {
    const markov_draft *d = &doc->d;
    bool *given = mem_new(d->outcome_count, sizeof *given);
    mpq_t reward;
    mpq_init(reward);
    mpq_set_ui(mean, 0, 1);
    for (const json *key = by_state + 1; key < json_next(by_state); key = json_next(key + 1)) {
        const uint32_t to = find_state(doc, key);
        if (to == UINT32_MAX || !read_number(doc, reward, key + 1))
            break;
        const outcome_draft *one = d->outcome_count ? bsearch(&to, d->outcomes, d->outcome_count,
                                                              sizeof *one, compare_successor)
                                                    : NULL;
        if (!one)
            continue;
        if (given[one - d->outcomes])
            source_refuse_at(doc->s, key->text, "this state is given two rewards; give one");
        given[one - d->outcomes] = true;
        draft_snap(d, reward);
        number_addmul(mean, reward, one->chance, reward);
    }
    for (size_t k = 0; k < d->outcome_count; k++)
        if (!given[k] && task_ok(doc->s->t))
            source_refuse_at(doc->s, by_state->text,
                             "there is no reward for going to '%.40s'; add one",
                             d->states.names[d->outcomes[k].to]);
    mpq_clear(reward);
    mem_free(given);
    return task_ok(doc->s->t);
}

static bool read_play(document *doc, const json *rewards, const json *chances) {
    markov_draft *d = &doc->d;
    draft_hold(d);
    const bool read = read_chances(doc, chances);
    draft_release(d);
    if (!read || !draft_settle(d, spot_of(chances)) ||
        !is_list(doc, rewards, d->m->players, "player"))
        return false;
    mpq_t *reward = d->rewards;
    JSON_EACH(item, rewards) {
        if (item->type == JSON_OBJECT)
            read_mean_reward(doc, *reward, item);
        else if (read_number(doc, *reward, item))
            draft_snap(d, *reward);
        reward++;
    }
    return task_ok(doc->s->t) && draft_play(d, spot_of(chances));
}

/* ---- One state ---- */

static const json *item_at(const json *list, size_t index) {
    const json *item = list + 1;
    for (; index > 0; index--)
        item = json_next(item);
    return item;
}

/* The plays in which the players before this one have chosen. */
static bool read_plays(document *doc, size_t player, const json *rewards, const json *chances) {
    if (player == doc->d.m->players)
        return read_play(doc, rewards, chances);
    const uint32_t count = doc->counts[player];
    const uint32_t first = doc->first[player];
    if (!is_list(doc, rewards, count, "action") || !is_list(doc, chances, count, "action") ||
        !read_plays(doc, player + 1, item_at(rewards, first), item_at(chances, first)))
        return false;
    rewards++;
    chances++;
    for (uint32_t a = 0; a < count; a++, rewards = json_next(rewards), chances = json_next(chances))
        if (a != first && !read_plays(doc, player + 1, rewards, chances))
            return false;
    return true;
}

static bool read_state(document *doc, const json *rewards, const json *chances, const json *names) {
    const size_t n = doc->d.m->players;
    uint32_t *menus[LIMIT_TABLE_PLAYERS] = {0};
    uint32_t *listed[LIMIT_TABLE_PLAYERS] = {0};
    bool ok = !names || is_list(doc, names, n, "player");
    for (size_t i = 0; i < n && ok; i++) {
        const json *list = rewards + i;
        ok = (list->type == JSON_ARRAY && list->length > 0) ||
             source_refuse_at(doc->s, list->text,
                              "player %zu has no actions here; give rewards[state][a1]...[player]",
                              i + 1);
        doc->counts[i] = ok ? (uint32_t)list->length : 0;
        listed[i] = mem_new(doc->counts[i], sizeof **listed);
        ok = ok && read_names(doc, listed[i], &doc->d.actions[i], names ? item_at(names, i) : NULL,
                              doc->counts[i], "action");
        menus[i] = mem_copy(listed[i], doc->counts[i], sizeof **menus);
    }
    ok = ok && draft_state(&doc->d, menus, doc->counts, spot_of(rewards));
    for (size_t i = 0; i < n; i++) {
        doc->first[i] =
            ok && listed[i] ? menu_place((menu){listed[i], doc->counts[i]}, menus[i][0]) : 0;
        mem_free(listed[i]);
        mem_free(menus[i]);
    }
    return ok && read_plays(doc, 0, rewards, chances);
}

/* ---- The whole ---- */

static size_t depth_of(const json *value) {
    size_t depth = 0;
    while (value[depth].type == JSON_ARRAY && value[depth].length > 0)
        depth++;
    return depth;
}

static bool read_all_states(document *doc, const json *rewards, const json *chances,
                            const json *actions) {
    const size_t count = rewards->length;
    const bool by_state = actions && depth_of(actions) > 2;
    if (!is_list(doc, chances, count, "state") ||
        (by_state && !is_list(doc, actions, count, "state")))
        return false;
    actions = by_state ? actions + 1 : actions;
    chances++;
    JSON_EACH(state, rewards) {
        if (!read_state(doc, state, chances, actions))
            return false;
        chances = json_next(chances);
        actions = by_state ? json_next(actions) : actions;
    }
    return true;
}

static bool read_document(source *s, rtmx_game **game, const json *root) {
    document doc = {.s = s};
    const json *rewards = find(&doc, root, "rewards");
    const json *chances = find(&doc, root, "transitions");
    const json *title = find(&doc, root, "title");
    if (!rewards || !chances || depth_of(rewards) < 3)
        return source_refuse_at(s, (rewards ? rewards : root)->text,
                                "a Markov game needs rewards[state][a1]...[player] and "
                                "transitions[state][a1]...; give both");
    if (draft_begin(&doc.d, s, depth_of(rewards) - 2, spot_of(rewards)) &&
        read_players(&doc, find(&doc, root, "players")) &&
        read_states(&doc, find(&doc, root, "states"), rewards->length) && read_discount(&doc, root))
        read_all_states(&doc, rewards, chances, find(&doc, root, "actions"));
    if (!draft_end(&doc.d, game))
        return false;
    (*game)->title = json_is_scalar(title) ? json_text(title) : NULL;
    json_account_keys(s, root, "rewards|transitions|discount|states|players|actions|title");
    return true;
}

static bool read_json(input *in, rtmx_game **game) {
    source_account(in->source, "a Markov game in JSON");
    json *root = json_parse(in->source, in->start);
    if (root)
        read_document(in->source, game, root);
    mem_free(root);
    return task_ok(in->source->t);
}

/* A table of payoffs may have other keys beside it, and is parsed here only if it might be both. */
static fit test_json(input *in) {
    if (in->start == input_end(in) || *in->start != '{')
        return FIT_NO;
    if (input_options(in)->input == INPUT_MARKOV)
        return FIT_TOLD;
    if (!input_mentions(in, "transitions\"") && !input_mentions(in, "Transitions\""))
        return FIT_NO;
    json *root = input_mentions(in, "ayoffs\"") || input_mentions(in, "AYOFFS\"")
                     ? json_parse(in->source, in->start)
                     : NULL;
    const bool table = json_get(in->source, root, "payoffs") != NULL;
    mem_free(root);
    return table ? FIT_NO : FIT_TOLD;
}

const game_format MARKOV_JSON_FORMAT = {.what = "a Markov game",
                                        .layer = LAYER_LINE,
                                        .input = INPUT_MARKOV,
                                        .borrows_word = true,
                                        .allowed_by = BIT(INPUT_JSON),
                                        .takes = BIT(OPTION_DISCOUNT) | BIT(OPTION_COSTS),
                                        .test = test_json,
                                        .read = read_json};
