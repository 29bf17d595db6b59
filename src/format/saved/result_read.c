#include <string.h>

#include "analysis/range.h"
#include "base/limits.h"
#include "base/memory.h"
#include "format/saved/result_json.h"

const json *result_need(source *s, const json *object, const char *key, json_type type) {
    const json *value = json_get(s, object, key);
    if (json_is(value, type) || (type == JSON_STRING && json_is(value, JSON_NUMBER)))
        return value;
    source_refuse_at(s, object->text,
                     "\"%s\" is missing or of the wrong type; give a result as rtmx "
                     "solve --format json writes it",
                     key);
    return NULL;
}

bool result_read_number(source *s, mpq_t number, const json *value) {
    if (!value)
        return false;
    const size_t length = json_is_scalar(value) ? value->length : 0;
    const number_status status = number_parse(number, value->text, length, LIMIT_RESULT_DIGITS);
    if (status == NUMBER_OK && !source_within_swelling(s, number, length))
        return task_locate(s->t, s->name, source_line(s, value->text));
    if (status != NUMBER_OK && task_ok(s->t)) {
        number_refuse(s->t, status, value->text, length);
        task_prefix(s->t, s->name, source_line(s, value->text));
    }
    return task_ok(s->t);
}

bool result_read_index(source *s, uint32_t *index, const json *value, uint32_t count) {
    uint64_t number = 0;
    if (!value)
        return false;
    if (value->type != JSON_NUMBER || !text_count(&number, value->text, value->length) ||
        number < 1 || number > count)
        return result_reject_at(s, value, "a player, action or count is not a number from 1 to %u",
                                count);
    *index = (uint32_t)number - 1;
    return task_ok(s->t);
}

static int32_t read_word(source *s, const json *value, const char *const *words, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (words[k] ? json_is(value, JSON_STRING) && value->length == strlen(words[k]) &&
                           memcmp(value->text, words[k], value->length) == 0
                     : json_is_absent(value))
            return (int32_t)k;
    if (value)
        result_reject_at(s, value, "this is not one of the words that a result uses there");
    return 0;
}

/* ---- The problem ---- */

static bool check_schema(source *s, const json *root) {
    const json *schema = result_need(s, root, "schema", JSON_NUMBER);
    return schema && ((schema->length == 1 && *schema->text == '0' + RESULT_SCHEMA) ||
                      source_refuse_at(
                          s, schema->text,
                          "this result has schema %.*s, and this rtmx reads %d; use a later rtmx",
                          (int)LESSER(schema->length, 20), schema->text, RESULT_SCHEMA));
}

bool result_recall(source *s, rtmx_options *options, const json *recorded, option_id id) {
    const json *value = json_get(s, recorded, option_name(id));
    if (json_is_absent(value) || value->type == JSON_FALSE || options->given[id] || !task_ok(s->t))
        return task_ok(s->t);
    text_buffer text = {0};
    if (value->type == JSON_ARRAY)
        for (const json *item = value + 1; item < json_next(value); item++)
            text_printf(&text, "%s%.*s", item > value + 1 ? ":" : "",
                        json_is_scalar(item) ? (int)item->length : 0, item->text);
    char *given = value->type == JSON_TRUE ? mem_string("yes")
                  : json_is_scalar(value)  ? json_text(value)
                                           : text_take(&text);
    if (rtmx_options_set(options, option_name(id), given, &s->t->error) != RTMX_OK)
        task_prefix(s->t, s->name, source_line(s, value->text));
    mem_free(given);
    return task_ok(s->t);
}

/* Only these say how a file was read. The others come from "options", which a verdict shows. */
#define PINS                                                                                       \
    (BIT(OPTION_INPUT) | BIT(OPTION_SEPARATOR) | BIT(OPTION_DECIMAL) | BIT(OPTION_COMMENTS) |      \
     BIT(OPTION_HEADER) | BIT(OPTION_ACTIONS) | BIT(OPTION_PAYOFFS) | BIT(OPTION_EPISODE) |        \
     BIT(OPTION_PLAYER) | BIT(OPTION_EDGES) | BIT(OPTION_PLAYER_AXIS) | BIT(OPTION_CASE) |         \
     BIT(OPTION_COUNT) | BIT(OPTION_TALLY) | BIT(OPTION_REPEATS) | BIT(OPTION_DIRECTED) |          \
     BIT(OPTION_UNDIRECTED))

/* An option that this release does not know ends the list, since it may have a value. */
static void recall_pins(argument_list *pins, const json *words) {
    for (const json *word = words + 1; word < json_next(words) && word->type == JSON_STRING;
         word++) {
        option_id id = OPTION_GAME;
        while (id < GAME_OPTIONS && !result_is_name(word, option_flag(id)))
            id++;
        if (id == GAME_OPTIONS ||
            (!option_is_flag(id) && (++word == json_next(words) || word->type != JSON_STRING)))
            return;
        char *value = json_text(word);
        if (PINS & BIT(id))
            arguments_put(pins, id, option_is_flag(id) ? "yes" : value);
        mem_free(value);
    }
}

bool result_recall_options(source *s, rtmx_options *options, argument_list *pins, const json *root,
                           bool generated) {
    if (!check_schema(s, root))
        return false;
    const json *recorded = json_get(s, root, "options");
    /* A game given in another way than it was solved, or with its own options, is taken as given.
     */
    const bool had_file =
        json_is_absent(json_get(s, recorded, "game")) && json_is_absent(json_get(s, recorded, "n"));
    if (generated == had_file)
        return task_ok(s->t);
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        if (options->given[id] && id != OPTION_GUESS)
            return task_ok(s->t);
    if (!generated && json_is(json_get(s, root, "read_with"), JSON_ARRAY))
        recall_pins(pins, json_get(s, root, "read_with"));
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        result_recall(s, options, recorded, id);
    return task_ok(s->t);
}

/* The recorded options stand in for the task's while the problem is read. */
static bool read_problem(source *s, rtmx_result **result, const rtmx_game *game, const json *root) {
    static const option_id asked[] = {OPTION_CONCEPT, OPTION_MARGIN, OPTION_EXCESS, OPTION_LAWYER,
                                      OPTION_PICK,    OPTION_WITHIN, OPTION_ROBUST, OPTION_FEES};
    const rtmx_options *own = s->t->options;
    rtmx_options *options = options_copy(own);
    for (size_t k = 0; k < LENGTH(asked); k++) {
        option_put(options, asked[k], NULL);
        result_recall(s, options, json_get(s, root, "options"), asked[k]);
    }
    option_put(options, OPTION_STATUS_QUO, NULL);
    uint32_t *target = task_ok(s->t) ? result_read_target(s, root, game) : NULL;
    s->t->options = options;
    *result = target ? result_empty() : NULL;
    const bool is_short = !json_is_absent(json_get(s, root, "values_within"));
    if (target && !(is_short ? problem_read_unvalued : problem_read)(s->t, &(*result)->question,
                                                                     game, target))
        task_prefix(s->t, s->name, 0);
    else if (target && !is_short && goal_error(&(*result)->question.own))
        problem_follow(s->t, &(*result)->question);
    s->t->options = own;
    if (target && task_ok(s->t))
        (*result)->question.status_quo = result_read_status_quo(
            s, json_get(s, json_get(s, root, "options"), option_name(OPTION_STATUS_QUO)), game);
    rtmx_options_free(options);
    mem_free(target);
    return target && task_ok(s->t);
}

/* ---- The matrix ---- */

static void read_share(source *s, matrix *shares, uint32_t row, uint32_t slot, const json *value) {
    mpq_t share;
    mpq_init(share);
    if (result_read_number(s, share, value) &&
        (mpq_sgn(share) < 0 ||
         (mpq_sgn(share) > 0 && !orbits_receivers(&shares->symmetry, row, slot))))
        result_reject_at(s, value, "this share is negative, or has nobody to go to; correct it");
    if (task_ok(s->t))
        matrix_add(shares, row, slot, share);
    mpq_clear(share);
}

static matrix *read_listed(source *s, const json *list, uint32_t players, bool rotation) {
    matrix *shares = matrix_new(orbits_of(rotation ? ORBITS_ROTATION : ORBITS_NONE, players));
    for (const json *item = list + 1; item < json_next(list) && task_ok(s->t);
         item = json_next(item)) {
        const json *offset = rotation ? result_need(s, item, "offset", JSON_NUMBER) : NULL;
        uint32_t from = 0;
        uint32_t to = 0;
        if (rotation
                ? offset && (result_is_name(offset, "0") ||
                             (result_read_index(s, &to, offset, players - 1) && ++to))
                : result_read_index(s, &from, result_need(s, item, "from", JSON_NUMBER), players) &&
                      result_read_index(s, &to, result_need(s, item, "to", JSON_NUMBER), players))
            read_share(s, shares, from, to, result_need(s, item, "share", JSON_STRING));
    }
    const size_t listed = shares->count;
    if (matrix_finish(shares)->count != listed)
        result_reject_at(s, list, "a transfer is listed twice; keep one");
    return shares;
}

static matrix *read_groups(source *s, const json *list, uint32_t players, const uint32_t *target) {
    matrix *shares = matrix_new(orbits_grouped(players, target));
    const orbits *o = &shares->symmetry;
    const json *group = list + 1;
    bool fits = list->length == orbits_rows(o);
    for (uint32_t row = 0; fits && row < orbits_rows(o); row++, group = json_next(group)) {
        uint32_t first = 0;
        uint32_t size = 0;
        fits = result_read_index(s, &first, result_need(s, group, "first", JSON_NUMBER), players) &&
               result_read_index(s, &size, result_need(s, group, "size", JSON_NUMBER), players) &&
               first == orbits_leader(o, row) && size + 1 == orbits_size(o, row);
        for (uint32_t slot = 0; fits && slot < GROUP_SLOTS; slot++)
            read_share(s, shares, row, slot, result_need(s, group, GROUP_KEYS[slot], JSON_STRING));
    }
    if (!fits)
        result_reject_at(s, list, "the groups are not those of the target");
    return matrix_finish(shares);
}

matrix *result_read_transfers(source *s, const json *root, uint32_t players,
                              const uint32_t *target) {
    const json *listed = json_get(s, root, "transfers");
    const json *rotated = json_get(s, root, "rotation_transfers");
    const json *grouped = json_get(s, root, "group_transfers");
    const json *s_star = json_get(s, root, "s_star");
    if (!json_is_absent(listed) + !json_is_absent(rotated) + !json_is_absent(grouped) > 1) {
        result_reject_at(s, json_is_absent(grouped) ? rotated : grouped,
                         "\"%s\" gives a second matrix beside the first; keep one",
                         json_is_absent(grouped) ? "rotation_transfers" : "group_transfers");
        return NULL;
    }
    const json *given = !json_is_absent(listed)    ? listed
                        : !json_is_absent(rotated) ? rotated
                                                   : grouped;
    if (!json_is_absent(given) && given->type != JSON_ARRAY) {
        result_reject_at(s, given, "the transfers are not a list");
        return NULL;
    }
    if (json_is(listed, JSON_ARRAY))
        return read_listed(s, listed, players, false);
    if (json_is(rotated, JSON_ARRAY))
        return read_listed(s, rotated, players, true);
    if (json_is(grouped, JSON_ARRAY))
        return read_groups(s, grouped, players, target);
    if (json_is_absent(s_star) || json_is_absent(json_get(s, root, "g_star")))
        return NULL;
    mpq_t keep;
    mpq_init(keep);
    if (result_read_number(s, keep, s_star) && (mpq_sgn(keep) < 0 || mpq_cmp_ui(keep, 1, 1) > 0))
        result_reject_at(s, s_star, "s* is not from 0 to 1, so exchange at it is no matrix");
    matrix *shares = task_ok(s->t) ? matrix_exchange(players, keep) : NULL;
    mpq_clear(keep);
    return shares;
}

/* ---- The other claims ---- */

/* A decimal must be its level, rounded to the recorded digits or to a double. */
static void check_decimal(source *s, const json *root, const json *object, const optional *level,
                          const char *key) {
    const json *decimal = json_get(s, object, key);
    const json *digits = json_get(s, json_get(s, root, "options"), "digits");
    if (!decimal)
        return;
    uint32_t places = 0;
    mpq_t gap, allowed;
    mpq_inits(gap, allowed, NULL);
    bool right = json_is_absent(decimal) != level->exists;
    if (right && level->exists && result_read_number(s, gap, decimal)) {
        mpq_sub(gap, gap, level->value);
        mpq_abs(gap, gap);
        mpq_div_2exp(allowed, level->value, 52);
        right = mpq_cmp(gap, allowed) <= 0;
        if (!right && digits && result_read_index(s, &places, digits, LIMIT_PLACES)) {
            number_power_of_ten(allowed, -(int64_t)places - 1);
            mpq_div_2exp(allowed, allowed, 1);
            right = mpq_cmp(gap, allowed) <= 0;
        }
    }
    if (!right)
        result_reject_at(s, decimal, "\"%s\" is not the decimal of the exact value", key);
    mpq_clears(gap, allowed, NULL);
}

static mpq_t *read_amounts(source *s, const json *list, uint32_t players, const char *key) {
    if (json_is_absent(list) || !result_has_one_each(s, list, players, key))
        return NULL;
    mpq_t *values = mem_rationals(players);
    for (uint32_t i = 0; i < players && task_ok(s->t); i++) {
        const json *value = list + 1 + i;
        if (i && json_is_scalar(value) && value->length == value[-1].length &&
            memcmp(value->text, value[-1].text, value->length) == 0)
            mpq_set(values[i], values[i - 1]);
        else
            result_read_number(s, values[i], value);
    }
    return values;
}

/* Where a result has no key for the status quo, a null list of those who are worse off says only
 * that it was not worked out. */
static void read_signing(source *s, rtmx_result *result, const json *object) {
    const rtmx_game *game = result->question.game;
    facts *said = &result->said;
    const json *status_quo = json_get(s, object, "status_quo");
    const json *survives = json_get(s, object, "status_quo_survives");
    const json *worse = json_get(s, object, "worse_off");
    if (!status_quo && !survives)
        result->unsaid |= BIT(CLAIM_STATUS_QUO);
    if (!worse || (!status_quo && json_is_absent(worse) && !game_is_binary(game)))
        result->unsaid |= BIT(CLAIM_WORSE_OFF);
    said->status_quo = result_read_status_quo(s, status_quo, game);
    said->survives = json_is(survives, JSON_TRUE)    ? SURVIVAL_YES
                     : json_is(survives, JSON_FALSE) ? SURVIVAL_NO
                                                     : SURVIVAL_UNKNOWN;
    if (said->survives == SURVIVAL_UNKNOWN && !json_is_absent(survives))
        result_reject_at(s, survives, "\"status_quo_survives\" is not true, false or null");
    if (!json_is(worse, JSON_ARRAY))
        return;
    said->worse_off = mem_new(game->players, sizeof *said->worse_off);
    JSON_EACH(item, worse) {
        uint32_t player = 0;
        if (result_read_index(s, &player, item, game->players))
            said->worse_off[player] = true;
    }
}

/* The object is the root, or one of its ends. */
static void read_facts(source *s, rtmx_result *result, const json *root, const json *object) {
    const uint32_t n = result->question.game->players;
    facts *said = &result->said;
    const json *optimum = json_get(s, object, "optimum");
    said->dilemma = (rtmx_dilemma)read_word(s, json_get(s, object, "dilemma"), DILEMMA_WORDS,
                                            LENGTH(DILEMMA_WORDS));
    said->optimum = (standing)read_word(s, optimum, STANDING_WORDS, LENGTH(STANDING_WORDS));
    result->unsaid = optimum ? 0 : BIT(CLAIM_OPTIMUM);
    for (size_t k = 0; k < ALL_LEVELS; k++) {
        const json *value = json_get(s, object, LEVEL_KEYS[k]);
        said->level[k].exists =
            !json_is_absent(value) && result_read_number(s, said->level[k].value, value);
        result->unsaid |= value || k <= RTMX_G_STAR ? 0 : BIT(k);
    }
    for (size_t k = 0; k < ALL_BOUNDS; k++) {
        const json *value = json_get(s, object, BOUND_KEYS[k]);
        result->bounds[k].exists =
            !json_is_absent(value) && result_read_number(s, result->bounds[k].value, value);
        value = json_get(s, object, S_BOUND_KEYS[k]);
        result->s_bounds[k].exists =
            !json_is_absent(value) && result_read_number(s, result->s_bounds[k].value, value);
    }
    check_decimal(s, root, object, &said->level[RTMX_S_STAR], "s_star_decimal");
    if (result->status != RTMX_APPROXIMATE)
        check_decimal(s, root, object, &said->level[RTMX_G_STAR], "g_star_decimal");
    for (size_t k = 0; k < ALL_AMOUNTS; k++)
        if (AMOUNT_KEYS[k])
            said->amount[k] =
                read_amounts(s, json_get(s, object, AMOUNT_KEYS[k]), n, AMOUNT_KEYS[k]);
    read_signing(s, result, object);
}

/* ---- The certificate ---- */

static void read_proof(source *s, proof *p, const json *object, const rtmx_game *game) {
    const json *list = result_need(s, object, "deviations", JSON_ARRAY);
    const json *total = json_get(s, object, "total_weight");
    if (!list || (total && !result_read_number(s, p->spend_weight, total)))
        return;
    mpq_t weight;
    mpq_init(weight);
    JSON_EACH(item, list) {
        deviation d;
        if (!result_read_number(s, weight, result_need(s, item, "weight", JSON_STRING)) ||
            !read_json_deviation(s, &d, item, game))
            break;
        proof_add(p, d, weight);
    }
    mpq_clear(weight);
}

static void read_forcing(source *s, rtmx_result *result, const json *object) {
    const json *list = object ? result_need(s, object, "deviations", JSON_ARRAY) : NULL;
    if (!list) {
        result->unsaid |= BIT(CLAIM_FORCING);
        return;
    }
    JSON_EACH(item, list) {
        deviation d;
        if (!read_json_deviation(s, &d, item, result->question.game))
            break;
        deviations_add(&result->forcing, d);
    }
}

/* Its deviations are folded if the rest of the certificate's are. */
static void read_best_margin(source *s, rtmx_result *result, const json *value,
                             const json *certificate) {
    result->unsaid |= value ? 0 : BIT(CLAIM_BEST_MARGIN);
    if (json_is_absent(value) || !task_ok(s->t))
        return;
    const json *object = json_get(s, certificate, BEST_MARGIN_KEY);
    if (!json_is(object, JSON_OBJECT)) {
        result_reject_at(s, value, "the best margin has no certificate");
        return;
    }
    const problem *q = &result->question;
    rtmx_result *closest = result_add_closest(result);
    closest->folded = result->folded;
    result_read_number(s, closest->question.margin, value);
    read_proof(s, &closest->proofs[PROOF_LEVEL], object, q->game);
    closest->shares =
        goal_fold(&q->aim, result_read_transfers(s, object, q->game->players, q->target));
}

static void read_certificate(source *s, rtmx_result *result, const json *root) {
    const problem *q = &result->question;
    const uint32_t n = q->game->players;
    const json *certificate = json_get(s, root, "certificate");
    if (!json_is(certificate, JSON_OBJECT)) {
        result_reject_at(s, root, "the result has no certificate");
        return;
    }
    const json *symmetry = json_get(s, certificate, "symmetry");
    const int32_t kind = read_word(s, symmetry, SYMMETRY_WORDS, LENGTH(SYMMETRY_WORDS));
    result->folded = kind != ORBITS_NONE;
    if (result->folded && kind != (int32_t)q->aim.symmetry.kind)
        result_reject_at(s, symmetry,
                         "the game and the target do not have the certificate's symmetry");
    mpq_t *weights =
        read_amounts(s, result_need(s, certificate, "players", JSON_ARRAY), n, "players");
    for (uint32_t first = 0, end = 0; weights && first < n; first = end) {
        for (end = first + 1; end < n && mpq_equal(weights[end], weights[first]);)
            end++;
        runs_add(&result->players, first, end - first, weights[first]);
    }
    mem_free_rationals(weights, n);
    for (proof_kind which = PROOF_LEVEL; which < ALL_PROOFS; which++) {
        const json *object =
            which == PROOF_LEVEL ? certificate : json_get(s, certificate, PROOF_KEYS[which]);
        if (result_needs(result, which) && object)
            read_proof(s, &result->proofs[which], object, q->game);
    }
    read_forcing(s, result, json_get(s, certificate, LEVEL_KEYS[RTMX_S_STAR]));
    read_best_margin(s, result, json_get(s, root, BEST_MARGIN_KEY), certificate);
}

/* ---- The whole ---- */

static void read_answer(source *s, rtmx_result *r, const json *root, const json *object) {
    const problem *q = &r->question;
    r->status = (rtmx_status)read_word(s, result_need(s, object, "status", JSON_STRING),
                                       STATUS_WORDS, LENGTH(STATUS_WORDS));
    read_facts(s, r, root, object);
    r->shares = goal_fold(&q->aim, result_read_transfers(s, object, q->game->players, q->target));
    if (r->status != RTMX_APPROXIMATE)
        read_certificate(s, r, object);
}

/* The truth is NULL where the result has no range. */
static void check_confidence(source *s, const json *root, const optional *truth) {
    const json *value = json_get(s, root, "confidence");
    optional said = {.exists = !json_is_absent(value)};
    mpq_init(said.value);
    if (said.exists && !truth)
        result_reject_at(s, value, "the result has a confidence, but no range for it to be of");
    else if (truth && (!said.exists || result_read_number(s, said.value, value)) &&
             !optional_equal(&said, truth))
        result_reject_at(s, value ? value : root,
                         "the game was not read with this confidence; give the same --confidence");
    mpq_clear(said.value);
}

static void read_program(source *s, rtmx_result *program, const json *root, const json *object) {
    if (!object)
        return;
    read_answer(s, program, root, object);
    if (program->shares && program->question.aim.symmetry.kind != ORBITS_NONE &&
        !matrix_is_uniform(program->shares))
        result_reject_at(s, object, "the players are pooled, and these transfers tell them apart");
}

static void read_narrow_range(source *s, rtmx_result *r, const json *root, const json *object) {
    range_pose(r);
    for (size_t k = 0; k < RANGED_LEVELS; k++) {
        const json *ends = result_need(s, object, LEVEL_KEYS[k], JSON_ARRAY);
        if (ends && (ends->length != ALL_ENDS || ends->extent != ALL_ENDS + 1))
            result_reject_at(s, ends, "a range is a list of its low and its high end");
        for (size_t end = 0; ends && end < ALL_ENDS && task_ok(s->t); end++) {
            optional *level = &r->range.level[k][end];
            level->exists = !json_is_absent(ends + 1 + end) &&
                            result_read_number(s, level->value, ends + 1 + end);
        }
    }
    for (size_t end = 0; end < ALL_ENDS && r->range.programs[end] && task_ok(s->t); end++)
        read_program(s, r->range.programs[end], root,
                     result_need(s, object, RANGE_KEYS[end], JSON_OBJECT));
}

/* The box comes from the game's own file. A result may lack its ends only if it is from before
 * there were any, and then has no key "reading"; or lack "range" likewise, and then has no key
 * "status_quo". The ends of the box then stand in for that. */
static void read_range(source *s, rtmx_result *r, const json *root) {
    const rtmx_game *game = r->question.game;
    const json *range = json_get(s, root, "range");
    r->unsaid |= range ? 0 : BIT(CLAIM_RANGE);
    if (json_is_absent(json_get(s, root, END_KEYS[RTMX_WORST])) &&
        json_is_absent(json_get(s, root, END_KEYS[RTMX_BEST])) && json_is_absent(range)) {
        check_confidence(s, root, NULL);
        if (game_has_box(game) && json_get(s, root, "reading"))
            result_reject_at(s, root,
                             "this game's payoffs are uncertain, but the result has no range; is "
                             "it the right game, with the same --tolerance and --confidence?");
        return;
    }
    if (!game_has_box(game)) {
        result_reject_at(s, root,
                         "the result has a range, but this game's payoffs are exact; is it the "
                         "right game, with the same --tolerance and --confidence?");
        return;
    }
    check_confidence(s, root, &game->noise->confidence);
    for (size_t k = 0; k < ALL_ENDS && task_ok(s->t); k++) {
        const json *end = result_need(s, root, END_KEYS[k], JSON_OBJECT);
        if (end)
            read_answer(s, result_add_end(r, (rtmx_end)k), root, end);
    }
    if (!task_ok(s->t))
        return;
    if (json_is(range, JSON_OBJECT))
        read_narrow_range(s, r, root, range);
    else if (range || json_get(s, root, "status_quo"))
        result_reject_at(s, root, "the result has the ends of its box, but \"range\" is missing");
    else
        range_find(s->t, r->range.level, r);
}

bool result_read_json(source *s, rtmx_result **result, const rtmx_game *game, const json *root) {
    *result = NULL;
    if (check_schema(s, root) && read_problem(s, result, game, root)) {
        read_answer(s, *result, root, root);
        read_range(s, *result, root);
        if (reader_of(game).claims)
            reader_of(game).claims(s, *result, root);
    }
    if (task_ok(s->t))
        return true;
    rtmx_result_free(*result);
    *result = NULL;
    return false;
}

static void read_result(source *s, rtmx_result **result, const rtmx_game *game) {
    json *root = json_read(s);
    if (root)
        result_read_json(s, result, game, root);
    mem_free(root);
}

rtmx_code rtmx_result_read(rtmx_result **result, const rtmx_game *game, const char *path,
                           rtmx_error *error) {
    task t;
    task_begin(&t, NULL);
    if (task_output(&t, result) && task_given(&t, game, path)) {
        source s;
        if (source_open(&t, &s, path))
            read_result(&s, result, game);
        source_close(&s);
    }
    return task_end(&t, error);
}

rtmx_code rtmx_result_parse(rtmx_result **result, const rtmx_game *game, const char *name,
                            const void *bytes, size_t size, rtmx_error *error) {
    task t;
    task_begin(&t, NULL);
    if (task_output(&t, result) && task_given(&t, game, name) && (!size || task_given(&t, bytes))) {
        source s = source_of_bytes(&t, name, bytes, size);
        read_result(&s, result, game);
        source_close(&s);
    }
    return task_end(&t, error);
}
