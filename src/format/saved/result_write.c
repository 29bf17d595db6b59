#include "base/limits.h"
#include "base/memory.h"
#include "format/saved/result_json.h"
#include "format/write/write.h"

enum { APPROXIMATE_PLACES = 20 };

/* A fraction, or if `places` is not 0 a decimal, as a string. */
static void write_spelled(FILE *out, const mpq_t value, uint32_t places) {
    spool s;
    spool_begin(&s, out);
    spool_json_number(&s, value, places);
    spool_flush(&s);
}

static void write_groups(FILE *out, const matrix *shares, uint32_t places) {
    const orbits *o = &shares->symmetry;
    mpq_t zero;
    mpq_init(zero);
    fputs(", \"group_transfers\": [", out);
    for (uint32_t row = 0; row < orbits_rows(o); row++) {
        fprintf(out, "%s{\"first\": %u, \"size\": %u", row ? ", " : "", orbits_leader(o, row) + 1,
                orbits_size(o, row));
        for (uint32_t slot = 0; slot < GROUP_SLOTS; slot++) {
            mpq_srcptr share = matrix_find(shares, row, slot);
            fprintf(out, ", \"%s\": ", GROUP_KEYS[slot]);
            write_spelled(out, share ? share : zero, places);
        }
        fputc('}', out);
    }
    fputc(']', out);
    mpq_clear(zero);
}

static bool is_exchange_at(const matrix *shares, const optional *s_star) {
    if (!s_star || !s_star->exists || shares->symmetry.kind != ORBITS_GROUPS ||
        shares->symmetry.label)
        return false;
    mpq_t kept, sum;
    mpq_inits(kept, sum, NULL);
    matrix_least_kept(kept, shares);
    matrix_row_sum(sum, shares, 0);
    const bool is = mpq_equal(kept, s_star->value) && mpq_cmp_ui(sum, 1, 1) == 0;
    mpq_clears(kept, sum, NULL);
    return is;
}

static void write_rotation(FILE *out, const matrix *shares, uint32_t places) {
    fputs(", \"rotation_transfers\": [", out);
    for (size_t k = 0; k < shares->count; k++) {
        fprintf(out, "%s{\"offset\": %u, \"share\": ", k ? ", " : "", shares->entries[k].slot);
        write_spelled(out, shares->entries[k].value, places);
        fputc('}', out);
    }
    fputc(']', out);
}

static void spool_shares(spool *s, uint32_t from, const run *shares, uint32_t places) {
    number_speller speller = {.places = places};
    for (uint32_t k = 0; k < shares->count; k++) {
        spool_comma(s, k > 0);
        spool_text(s, "{\"from\": ");
        spool_count(s, from + 1);
        spool_text(s, ", \"to\": ");
        spool_count(s, shares->first + k + 1);
        spool_text(s, ", \"share\": ");
        spool_json_next(s, &speller, shares->value);
        spool_text(s, "}");
    }
    mem_free(speller.text);
}

static void write_listed(FILE *out, const matrix *shares, uint32_t places) {
    runs row = {0};
    size_t listed = 0;
    spool s;
    spool_begin(&s, out);
    spool_text(&s, "[");
    for (uint32_t from = 0; from < shares->symmetry.players && !ferror(out); from++) {
        matrix_row(&row, shares, from);
        for (size_t k = 0; k < row.count; k++) {
            spool_comma(&s, listed++ > 0);
            spool_shares(&s, from, &row.items[k], places);
        }
    }
    spool_text(&s, "]");
    spool_flush(&s);
    runs_clear(&row);
}

static void write_transfers(FILE *out, const matrix *shares, const optional *s_star,
                            uint32_t places) {
    const uint32_t n = shares ? shares->symmetry.players : 0;
    const bool grouped =
        shares && shares->symmetry.kind == ORBITS_GROUPS && n > LIMIT_LISTED_PLAYERS;
    const bool rotated = shares && shares->symmetry.kind == ORBITS_ROTATION &&
                         n > LIMIT_LISTED_PLAYERS && shares->count > 16;
    fputs("\"transfers\": ", out);
    if (!shares || grouped || rotated) {
        fputs("null", out);
        if (rotated)
            write_rotation(out, shares, places);
        else if (grouped && !is_exchange_at(shares, s_star))
            write_groups(out, shares, places);
        return;
    }
    write_listed(out, shares, places);
}

static void write_proof(FILE *out, const rtmx_result *result, proof_kind kind) {
    const proof *p = &result->proofs[kind];
    number_speller speller = {0};
    spool s;
    spool_begin(&s, out);
    spool_text(&s, "\"deviations\": [");
    for (size_t k = 0; k < p->count; k++) {
        spool_comma(&s, k > 0);
        spool_text(&s, "{");
        spool_json_deviation(&s, result->question.game, &p->items[k].d, result->folded);
        spool_text(&s, ", \"weight\": ");
        spool_json_next(&s, &speller, p->items[k].weight);
        spool_text(&s, "}");
    }
    spool_text(&s, "]");
    spool_flush(&s);
    mem_free(speller.text);
}

static void write_player_weights(FILE *out, const rtmx_result *result) {
    const runs *weights = &result->players;
    number_speller speller = {0};
    spool s;
    spool_begin(&s, out);
    spool_text(&s, "\"players\": [");
    for (uint32_t i = 0, k = 0; i < result->question.game->players; i++) {
        k += k < weights->count && i == weights->items[k].first + weights->items[k].count;
        spool_comma(&s, i > 0);
        if (k < weights->count && i >= weights->items[k].first)
            spool_json_next(&s, &speller, weights->items[k].value);
        else
            spool_text(&s, "\"0\"");
    }
    spool_text(&s, "], ");
    spool_flush(&s);
    mem_free(speller.text);
}

static void write_forcing(FILE *out, const rtmx_result *result) {
    const rtmx_game *game = result->question.game;
    fprintf(out, ", \"%s\": {\"deviations\": [", LEVEL_KEYS[RTMX_S_STAR]);
    spool s;
    spool_begin(&s, out);
    for (size_t k = 0; k < result->forcing.count; k++) {
        spool_comma(&s, k > 0);
        spool_text(&s, "{");
        spool_json_deviation(&s, game, &result->forcing.items[k], game->players > MOST_SPELLED_OUT);
        spool_text(&s, "}");
    }
    spool_text(&s, "]}");
    spool_flush(&s);
}

static bool says(const rtmx_result *result, size_t claim) {
    return !(result->unsaid & BIT(claim));
}

static void write_closest(FILE *out, const rtmx_result *closest) {
    fprintf(out, ", \"%s\": {", BEST_MARGIN_KEY);
    write_proof(out, closest, PROOF_LEVEL);
    fputs(", ", out);
    write_transfers(out, closest->shares, NULL, 0);
    fputc('}', out);
}

static void write_best_margin(FILE *out, const rtmx_result *result) {
    fprintf(out, ", \"%s\": %s", BEST_MARGIN_KEY, result->closest ? "" : "null");
    if (result->closest)
        write_spelled(out, result->closest->question.margin, 0);
}

static void write_certificate(FILE *out, const rtmx_result *result) {
    fputs(", \"certificate\": ", out);
    if (result->status == RTMX_APPROXIMATE) {
        fputs("null", out);
        return;
    }
    fputc('{', out);
    if (result->folded)
        fprintf(out, "\"symmetry\": \"%s\", ", SYMMETRY_WORDS[result->question.aim.symmetry.kind]);
    write_player_weights(out, result);
    write_proof(out, result, PROOF_LEVEL);
    for (proof_kind kind = PROOF_SPEND; kind < ALL_PROOFS; kind++) {
        if (!result_needs(result, kind))
            continue;
        fprintf(out, ", \"%s\": {", PROOF_KEYS[kind]);
        write_proof(out, result, kind);
        if (kind == PROOF_KEEP && result->question.excess) {
            fputs(", \"total_weight\": ", out);
            write_spelled(out, result->proofs[kind].spend_weight, 0);
        }
        fputc('}', out);
    }
    if (says(result, CLAIM_FORCING))
        write_forcing(out, result);
    if (result->closest)
        write_closest(out, result->closest);
    fputc('}', out);
}

void result_write_options(const task *t, FILE *out, const problem *q) {
    fprintf(out, ", \"options\": {\"concept\": \"%s\", \"margin\": ",
            option_word(OPTION_CONCEPT, q->aim.nash ? CONCEPT_NASH : CONCEPT_DOMINANT));
    write_spelled(out, q->margin, 0);
    fprintf(out, ", \"excess\": %s, \"pick\": \"%s\"", q->excess ? "true" : "false",
            option_word(OPTION_PICK, (int32_t)q->pick));
    if (q->robust)
        fputs(", \"robust\": true", out);
    if (q->lawyer) {
        fputs(", \"lawyer\": ", out);
        write_json_numbers(out, q->lawyer, q->game->players, 0);
    }
    if (q->fees != FEES_NONE)
        fprintf(out, ", \"fees\": \"%s\"", option_word(OPTION_FEES, (int32_t)q->fees));
    if (q->status_quo) {
        fprintf(out, ", \"%s\": ", option_name(OPTION_STATUS_QUO));
        write_json_profile(out, q->game, q->status_quo);
    }
    if (q->within.exists) {
        fputs(", \"within\": ", out);
        write_spelled(out, q->within.value, 0);
    }
    if (t->options->digits)
        fprintf(out, ", \"digits\": %u", t->options->digits);
    for (option_id id = OPTION_GAME; q->game->origin && id < GAME_OPTIONS; id++)
        if (q->game->origin->given[id] && !(q->game->origin->pinned & BIT(id))) {
            fprintf(out, ", \"%s\": ", option_name(id));
            write_json_string(out, q->game->origin->given[id]);
        }
    fputc('}', out);
}

void result_write_level(const task *t, FILE *out, rtmx_level which, const optional *level,
                        bool approximate) {
    fprintf(out, ", \"%s\": ", LEVEL_KEYS[which]);
    if (level->exists && (!approximate || which == RTMX_S_STAR || which == RTMX_SELFISHNESS_LEVEL))
        write_spelled(out, level->value, 0);
    else
        fputs("null", out);
    if (which > RTMX_G_STAR)
        return;
    char *decimal = level->exists ? write_decimal(t, level->value) : NULL;
    fprintf(out, ", \"%s_decimal\": %s", LEVEL_KEYS[which], decimal ? decimal : "null");
    mem_free(decimal);
}

void result_write_bounds(FILE *out, const char *const *keys, const optional bounds[ALL_BOUNDS]) {
    for (size_t k = 0; k < ALL_BOUNDS; k++) {
        fprintf(out, ", \"%s\": %s", keys[k], bounds[k].exists ? "" : "null");
        if (bounds[k].exists)
            write_spelled(out, bounds[k].value, 0);
    }
}

static void write_levels(const task *t, FILE *out, const rtmx_result *result) {
    const problem *q = &result->question;
    const bool applies[ALL_LEVELS] = {true, true, q->game->kind->stakes != NULL, q->aim.nash};
    for (size_t k = 0; k < ALL_LEVELS; k++)
        if (applies[k] && says(result, k))
            result_write_level(t, out, (rtmx_level)k, &result->said.level[k],
                               result->status == RTMX_APPROXIMATE);
    if (q->within.exists)
        result_write_bounds(out, BOUND_KEYS, result->bounds);
    if (q->aim.lean)
        result_write_bounds(out, S_BOUND_KEYS, result->s_bounds);
    if (!result->shares && says(result, CLAIM_BEST_MARGIN))
        write_best_margin(out, result);
}

static void write_worse_off(FILE *out, const bool *worse, uint32_t players) {
    spool s;
    spool_begin(&s, out);
    spool_text(&s, worse ? ", \"worse_off\": [" : ", \"worse_off\": null");
    for (uint32_t i = 0, listed = 0; worse && i < players; i++)
        if (worse[i]) {
            spool_comma(&s, listed++ > 0);
            spool_count(&s, i + 1);
        }
    spool_text(&s, worse ? "]" : "");
    spool_flush(&s);
}

static void write_status_quo(FILE *out, const rtmx_game *game, const facts *said) {
    static const char *const words[] = {"null", "true", "false"};
    fprintf(out, ", \"status_quo\": %s", said->status_quo ? "" : "null");
    if (said->status_quo)
        write_json_profile(out, game, said->status_quo);
    fprintf(out, ", \"status_quo_survives\": %s", words[said->survives]);
}

static void write_outcomes(FILE *out, const rtmx_result *result, uint32_t places) {
    const problem *q = &result->question;
    const bool applies[ALL_AMOUNTS] = {
        true, q->excess, q->lawyer != NULL, false, q->fees != FEES_NONE, q->fees != FEES_NONE};
    for (size_t k = 0; k < ALL_AMOUNTS; k++)
        if (applies[k]) {
            fprintf(out, ", \"%s\": ", AMOUNT_KEYS[k]);
            write_json_numbers(out, result->said.amount[k], q->game->players, places);
        }
    if (says(result, CLAIM_STATUS_QUO))
        write_status_quo(out, q->game, &result->said);
    if (says(result, CLAIM_WORSE_OFF))
        write_worse_off(out, result->said.worse_off, q->game->players);
}

static uint32_t places_of(const task *t, const rtmx_result *result) {
    return result->status == RTMX_APPROXIMATE ? write_places(t, APPROXIMATE_PLACES) : 0;
}

static void write_end(task *t, FILE *out, const rtmx_result *end) {
    fprintf(out, "{\"status\": \"%s\"", STATUS_WORDS[end->status]);
    for (rtmx_level k = RTMX_S_STAR; k <= RTMX_G_STAR; k++)
        result_write_level(t, out, k, &end->said.level[k], end->status == RTMX_APPROXIMATE);
    fputs(", ", out);
    write_transfers(out, end->shares, &end->said.level[RTMX_S_STAR], places_of(t, end));
    write_certificate(out, end);
    fputc('}', out);
}

void result_begin_range(const task *t, FILE *out, const optional level[RANGED_LEVELS][ALL_ENDS],
                        bool approximate) {
    fputs(", \"range\": {", out);
    for (size_t k = 0; k < RANGED_LEVELS; k++) {
        fprintf(out, "%s\"%s\": [", k ? ", " : "", LEVEL_KEYS[k]);
        for (size_t end = 0; end < ALL_ENDS; end++) {
            if (level[k][end].exists)
                write_spelled(out, level[k][end].value,
                              approximate ? write_places(t, APPROXIMATE_PLACES) : 0);
            else
                fputs("null", out);
            fputs(end == RTMX_WORST ? ", " : "]", out);
        }
    }
}

static void write_narrow_range(task *t, FILE *out, const rtmx_result *result) {
    if (!result->ends[RTMX_WORST]) {
        fputs(", \"range\": null", out);
        return;
    }
    result_begin_range(t, out, result->range.level, result->status == RTMX_APPROXIMATE);
    for (size_t end = 0; end < ALL_ENDS && result->range.programs[end]; end++) {
        fprintf(out, ", \"%s\": ", RANGE_KEYS[end]);
        write_end(t, out, result->range.programs[end]);
    }
    fputc('}', out);
}

/* The keys are null where something stood in the way of a range. */
static void write_range(task *t, FILE *out, const rtmx_result *result) {
    const noise *n = result->question.game->noise;
    if (!result->ends[RTMX_WORST] && !(n && n->obstacle))
        return;
    fputs(", \"confidence\": ", out);
    if (result->ends[RTMX_WORST] && n->confidence.exists)
        write_spelled(out, n->confidence.value, 0);
    else
        fputs("null", out);
    for (size_t k = 0; k < ALL_ENDS; k++) {
        fprintf(out, ", \"%s\": %s", END_KEYS[k], result->ends[k] ? "" : "null");
        if (result->ends[k])
            write_end(t, out, result->ends[k]);
    }
    if (says(result, CLAIM_RANGE))
        write_narrow_range(t, out, result);
}

void result_write_json(task *t, FILE *out, const rtmx_result *result, const char *file) {
    const problem *q = &result->question;
    const uint32_t places = places_of(t, result);
    fprintf(out, "{\"schema\": %d, ", RESULT_SCHEMA);
    if (file) {
        fputs("\"file\": ", out);
        write_json_string(out, file);
        fputs(", ", out);
    }
    fprintf(out, "\"status\": \"%s\", \"players\": ", STATUS_WORDS[result->status]);
    write_json_players(out, q->game);
    writer_of(q->game).target(out, q->game, q->target);
    if (says(result, CLAIM_OPTIMUM)) {
        fputs(", \"optimum\": ", out);
        write_json_string(out, STANDING_WORDS[result->said.optimum]);
    }
    fputs(", \"dilemma\": ", out);
    write_json_string(out, DILEMMA_WORDS[result->said.dilemma]);
    write_levels(t, out, result);
    fputs(", ", out);
    write_transfers(out, result->shares, &result->said.level[RTMX_S_STAR], places);
    write_outcomes(out, result, places);
    if (writer_of(q->game).claims)
        writer_of(q->game).claims(out, result, places);
    write_json_reading(out, q->game);
    result_write_options(t, out, q);
    write_certificate(out, result);
    write_range(t, out, result);
    fputs("}\n", out);
}
