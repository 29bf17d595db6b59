/* A derivation for people. A formula is never wrapped or rounded, so that it can be copied. */
#include <string.h>

#include "report/text/derived.h"

enum {
    ALIGNED_WIDTH = 48, /* a longer formula does not push the other conditions out */
    DETAILED_PIECES = 12,
    SHOWN_MATRICES = 3, /* for one piece */
    SMALL_SHARES = 20,
    SMALL_WIDTH = 110
};

static const char *const LEVEL_NAMES[ALL_DERIVED] = {"s*", "g*"};

/* ---- The formulas ---- */

static char *statement(const level_case *c, derived_level level) {
    if (c->kind == BREAK_POLE)
        return mem_string("there is no game");
    return c->formula ? text_format("%s = %s", LEVEL_NAMES[level], c->formula)
                      : text_format("%s does not exist", LEVEL_NAMES[level]);
}

static void say_roots(narrator *n) {
    for (char *text = NULL; (text = narrate_root(n)); mem_free(text))
        fprintf(n->p->out, "  %s\n", text);
}

static void say_level(narrator *n, derived_level level) {
    size_t count = 0;
    level_case *cases = narrate_level(n, &count, level);
    char **said = mem_new(count, sizeof *said);
    size_t width = 0;
    for (size_t k = 0; k < count; k++) {
        said[k] = statement(&cases[k], level);
        if (text_width(said[k]) <= ALIGNED_WIDTH)
            width = GREATER(width, text_width(said[k]));
    }
    fputc('\n', n->p->out);
    for (size_t k = 0; k < count; k++)
        fprintf(n->p->out, "%s%*s    %s %s\n", said[k],
                (int)(width - LESSER(width, text_width(said[k]))), "",
                cases[k].is_point ? "at" : "for", cases[k].where);
    say_roots(n);
    mem_free_strings(said, count);
    level_cases_free(cases, count);
}

static char *margin_clause(const derivation *d) {
    if (d->games->varies_margin || mpq_sgn(d->games->margin) == 0)
        return mem_string(d->games->varies_margin ? " by the margin" : "");
    char *margin = number_fraction(d->games->margin);
    char *clause = text_format(" by a margin of %s", margin);
    mem_free(margin);
    return clause;
}

static void say_question(narrator *n) {
    const derivation *d = n->d;
    const problem *q = &d->question;
    char *range = narrate_interval(n, &d->from, false, &d->to, false);
    char *target = words_target(d->game, q->target);
    char *inner = number_fraction(d->inner);
    char *margin = margin_clause(d);
    char *origin = d->target_given ? mem_string("as given")
                                   : text_format("the optimum at %s = %s", n->parameter, inner);
    if (n->how.over)
        page_say(n->p, "Range", "%s, with %s > 0", range, n->how.over);
    else
        page_say(n->p, "Range", "%s", range);
    page_say(n->p, "Target", "%s throughout, %s; to be %s%s", target, origin,
             words_concept(&q->own), margin);
    say_target_in_full(n->p, d->game, q->target);
    if (d->games->option != OPTION_DISCOUNT)
        say_parameters(n->p, d->game);
    char *const texts[] = {range, target, inner, margin, origin};
    for (size_t k = 0; k < LENGTH(texts); k++)
        mem_free(texts[k]);
}

/* ---- What lies behind each piece ---- */

/* The different descriptions of the deviations in a piece's proofs. */
static key_index gather_temptations(const derivation *d, const proved_interval *first,
                                    size_t count) {
    proof all = {0};
    mpq_t one;
    mpq_init(one);
    mpq_set_ui(one, 1, 1);
    for (const proved_interval *s = first; s < first + count; s++)
        for (size_t k = 0; !interval_is_point(s) && k < s->temptation_count; k++)
            if (!poly_is_zero(&s->temptations[k].weight))
                proof_add(&all, deviation_copy(&s->temptations[k].d), one);
    char **texts = mem_new(all.count, sizeof *texts);
    const orbits alike = alike_players(&d->question.own);
    words_of(d->game).deviations->summarise(texts, &d->question.own, &alike, &all);
    key_index descriptions = {0};
    for (size_t k = 0; k < all.count; k++)
        index_add(&descriptions, texts[k], strlen(texts[k]));
    mem_free_strings(texts, all.count);
    proof_empty(&all);
    mpq_clear(one);
    return descriptions;
}

static void say_causes(narrator *n, derived_level level, const level_piece *piece) {
    const proved_interval *first = &n->d->levels[level].intervals[piece->first];
    key_index causes = gather_temptations(n->d, first, piece->count);
    char *where = narrate_interval(n, &piece->from, false, &piece->to, false);
    fputc('\n', n->p->out);
    if (!piece->exists)
        page_say(n->p, NULL, "For %s, no %s can remove all of these temptations:", where,
                 level == DERIVED_S_STAR ? "equal exchange" : "transfers");
    else if (causes.count)
        page_say(n->p, NULL, "For %s, %s is set by:", where, LEVEL_NAMES[level]);
    else
        page_say(n->p, NULL, "For %s, no temptation sets %s.", where, LEVEL_NAMES[level]);
    const size_t shown = LESSER(causes.count, words_of(n->d->game).limits->temptations);
    for (size_t k = 0; k < shown && k < causes.count; k++)
        page_say(n->p, "  - ", "%s", causes.keys[k].bytes);
    page_more(n->p, causes.count - shown, JSON_OUTPUT);
    mem_free(where);
    index_clear(&causes);
}

static void grid_parties(grid *g, const rtmx_game *game, const orbits *o, const poly_share *share) {
    char *payer = words_player(game, orbits_leader(o, share->row));
    char *receiver = o->kind == ORBITS_NONE ? words_player(game, share->slot) : NULL;
    if (o->kind == ORBITS_NONE)
        grid_text(g, "%s", payer);
    else
        grid_group(g, game, o, share->row);
    if (share->slot == orbits_diagonal(o, share->row))
        grid_text(g, "keeps");
    else if (receiver)
        grid_text(g, "pays %s", receiver);
    else if (o->kind == ORBITS_ROTATION)
        grid_text(g, "pays the one %u further round", share->slot);
    else if (!o->label)
        grid_text(g, "pays each other player");
    else
        grid_text(g, "pays each %s",
                  share->slot == SLOT_OWN_GROUP ? "other of these" : "of the rest");
    mem_free(payer);
    mem_free(receiver);
}

/* False if it is not small. */
static bool say_matrix(narrator *n, const proved_interval *s, bool whole_piece) {
    if (s->share_count > SMALL_SHARES)
        return false;
    const orbits o = derivation_symmetry(n->d, DERIVED_G_STAR);
    grid g = {.p = n->p, .alignment = "l", .columns = 3};
    ratfun share;
    ratfun_init(&share);
    for (size_t k = 0; k < s->share_count; k++)
        if (ratfun_set_ratio(&share, &s->shares[k].top, &s->bottom) && !ratfun_is_zero(&share)) {
            grid_parties(&g, n->d->game, &o, &s->shares[k]);
            grid_number(&g, ratfun_spell(&share, &n->how));
        }
    const bool small = grid_width(&g) <= SMALL_WIDTH;
    if (small) {
        char *where = whole_piece ? NULL : narrate_interval(n, &s->from, false, &s->to, false);
        page_say(n->p, NULL, "A matrix that attains it%s%s:", where ? " for " : "",
                 where ? where : "");
        grid_write(&g);
        mem_free(where);
    }
    grid_clear(&g);
    ratfun_clear(&share);
    return small;
}

static void say_matrices(narrator *n, const level_piece *piece) {
    const proved_interval *first = &n->d->levels[DERIVED_G_STAR].intervals[piece->first];
    size_t open = 0;
    size_t shown = 0;
    for (const proved_interval *s = first; s < first + piece->count; s++)
        if (!interval_is_point(s) && open++ < SHOWN_MATRICES)
            shown += say_matrix(n, s, piece->count == 1);
    if (shown < open)
        page_say(n->p, NULL, "%s has %s.", JSON_OUTPUT,
                 shown      ? "the other matrices"
                 : open > 1 ? "the matrices"
                            : "the matrix");
}

static void say_details(narrator *n, derived_level level) {
    const level_course *course = &n->d->levels[level];
    const size_t shown = LESSER(course->piece_count, DETAILED_PIECES);
    for (const level_piece *piece = course->pieces; piece < course->pieces + shown; piece++) {
        say_causes(n, level, piece);
        if (level == DERIVED_G_STAR && piece->exists)
            say_matrices(n, piece);
        say_roots(n);
    }
    if (shown < course->piece_count) {
        fputc('\n', n->p->out);
        page_say(n->p, NULL, "%s has the proofs of the other pieces of %s.", JSON_OUTPUT,
                 LEVEL_NAMES[level]);
    }
}

static bool levels_agree(const derivation *d) {
    const level_course *s = &d->levels[DERIVED_S_STAR];
    const level_course *g = &d->levels[DERIVED_G_STAR];
    bool agree = s->piece_count == g->piece_count;
    for (size_t k = 0; agree && k < s->piece_count; k++)
        agree = s->pieces[k].exists == g->pieces[k].exists &&
                (!s->pieces[k].exists || ratfun_equal(&s->pieces[k].level, &g->pieces[k].level)) &&
                real_compare(&s->pieces[k].to, &g->pieces[k].to) == 0;
    return agree;
}

void say_derivation(page *p, const derivation *d) {
    narrator n;
    narrator_init(&n, p, d);
    say_game(p, d->game);
    say_question(&n);
    page_say(p, "Proof", "checked exactly, against every deviation, on the whole range%s",
             words_proviso(d->game));
    say_level(&n, DERIVED_S_STAR);
    say_level(&n, DERIVED_G_STAR);
    say_details(&n, DERIVED_G_STAR);
    if (!levels_agree(d))
        say_details(&n, DERIVED_S_STAR);
    narrator_clear(&n);
}

/* ---- LaTeX ---- */

static void write_cases(narrator *n, derived_level level) {
    FILE *out = n->p->out;
    size_t count = 0;
    level_case *cases = narrate_level(n, &count, level);
    fprintf(out, "\\[\n%c^* = \\begin{cases}\n", LEVEL_NAMES[level][0]);
    for (size_t k = 0; k < count; k++) {
        const char *none = cases[k].kind == BREAK_POLE ? "\\text{no game}" : "\\text{none}";
        fprintf(out, "  %s & %s%s\n", cases[k].formula ? cases[k].formula : none, cases[k].where,
                k + 1 < count ? " \\\\[3pt]" : "");
    }
    fputs("\\end{cases}\n\\]\n", out);
    level_cases_free(cases, count);
}

void write_derivation_latex(page *p, const derivation *d) {
    narrator n;
    narrator_init(&n, p, d);
    char *target = words_target(d->game, d->question.target);
    char *margin = margin_clause(d);
    char *question = text_format("The target is %s, to be %s%s.", target,
                                 words_concept(&d->question.own), margin);
    char *safe = text_printable(question);
    say_reading(p, &d->game->account);
    fprintf(p->out, "%% %s\n%% This needs \\usepackage{amsmath}, and no other package.\n", safe);
    write_cases(&n, DERIVED_S_STAR);
    write_cases(&n, DERIVED_G_STAR);
    for (char *text = NULL; (text = narrate_root(&n)); mem_free(text))
        fprintf(p->out, "\\[ %s \\]\n", text);
    char *const texts[] = {target, margin, question, safe};
    for (size_t k = 0; k < LENGTH(texts); k++)
        mem_free(texts[k]);
    narrator_clear(&n);
}

/* ---- The verdict ---- */

void say_derivation_verdict(page *p, const derivation *d) {
    narrator n;
    narrator_init(&n, p, d);
    say_question(&n);
    if (task_ok(p->t)) {
        page_say(p, "Verified", "these formulas, and every other claim");
        say_level(&n, DERIVED_S_STAR);
        say_level(&n, DERIVED_G_STAR);
    }
    narrator_clear(&n);
}
