/* Points, intervals and the cases of a level, in words. */
#include <string.h>

#include "base/limits.h"
#include "report/text/derived.h"

static const char GREEK[] =
    "|alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|"
    "upsilon|phi|chi|psi|omega|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Phi|Psi|Omega|";

static char *latex_name(const char *name) {
    if (text_lower(name[0]) >= 'a' && text_lower(name[0]) <= 'z' && !name[1])
        return mem_string(name);
    char *barred = text_format("|%s|", name);
    char *safe = latex_text(name);
    const bool greek = !strchr(name, '|') && strstr(GREEK, barred);
    char *text = greek ? text_format("\\%s", name) : text_format("\\textit{%s}", safe);
    mem_free(barred);
    mem_free(safe);
    return text;
}

void narrator_init(narrator *n, page *p, const derivation *d) {
    const spelling plain = derivation_spelling(d);
    const bool latex = p->format == FORMAT_LATEX;
    char *(*const fit)(const char *) = latex ? latex_name : text_printable;
    *n =
        (narrator){.p = p, .d = d, .names = {fit(plain.name), plain.over ? fit(plain.over) : NULL}};
    n->how = (spelling){n->names[0], n->names[1], latex};
    n->parameter = spelling_variable(&n->how);
}

void narrator_clear(narrator *n) {
    mem_free(n->names[0]);
    mem_free(n->names[1]);
    mem_free(n->parameter);
    mem_free(n->roots);
}

static char *root_name(const narrator *n, size_t index) {
    const char letter = n->names[0][0] == 'r' ? 'q' : 'r';
    return text_format(n->how.latex ? "%c_{%zu}" : "%c%zu", letter, index + 1);
}

static char *narrate_point(narrator *n, const real_point *x) {
    if (x->kind == REAL_RATIONAL)
        return n->how.latex ? latex_fraction(x->low) : number_fraction(x->low);
    size_t k = 0;
    while (k < n->root_count && real_compare(n->roots[k], x) != 0)
        k++;
    if (k == n->root_count) {
        n->roots = mem_reserve(n->roots, k + 1, sizeof(const real_point *));
        n->roots[n->root_count++] = x;
    }
    return root_name(n, k);
}

char *narrate_interval(narrator *n, const real_point *from, bool with_from, const real_point *to,
                       bool with_to) {
    const char *at_most = n->how.latex ? "\\le" : "<=";
    const char *at_least = n->how.latex ? "\\ge" : ">=";
    char *low = real_is_finite(from) ? narrate_point(n, from) : NULL;
    char *high = real_is_finite(to) ? narrate_point(n, to) : NULL;
    char *text = NULL;
    if (low && high && real_compare(from, to) == 0)
        text = text_format("%s = %s", n->parameter, low);
    else if (low && high)
        text = text_format("%s %s %s %s %s", low, with_from ? at_most : "<", n->parameter,
                           with_to ? at_most : "<", high);
    else if (low)
        text = text_format("%s %s %s", n->parameter, with_from ? at_least : ">", low);
    else if (high)
        text = text_format("%s %s %s", n->parameter, with_to ? at_most : "<", high);
    else
        text = text_format(n->how.latex ? "\\text{all } %s" : "all %s", n->parameter);
    mem_free(low);
    mem_free(high);
    return text;
}

/* The ends of a root's interval round alike once it is short enough. */
static char *root_decimal(const real_point *x, uint32_t places) {
    real_point near;
    real_init(&near);
    real_set(&near, x);
    char *text = NULL;
    for (size_t bits = 4 * (size_t)places; !text; bits *= 2) {
        real_refine(&near, bits);
        char *low = number_fixed(near.low, places);
        char *high = number_fixed(near.high, places);
        text = strcmp(low, high) == 0 ? mem_string(low) : NULL;
        mem_free(low);
        mem_free(high);
    }
    real_clear(&near);
    return text;
}

/* Whether the root's polynomial has no other root, and the level no other break, that a reader of
 * this many places could take it for. */
static bool stands_apart(const narrator *n, const real_point *x, const char *decimal,
                         uint32_t places) {
    mpq_t low, high, unit;
    mpq_inits(low, high, unit, NULL);
    number_parse(low, decimal, strlen(decimal), LIMIT_RESULT_DIGITS);
    number_power_of_ten(unit, -(int64_t)places);
    mpq_add(high, low, unit);
    mpq_sub(low, low, unit);
    real_point alone;
    real_init(&alone);
    bool apart = mpq_sgn(low) * mpq_sgn(high) > 0 && real_set_root(&alone, &x->p, low, high);
    for (const level_course *c = n->d->levels; c < n->d->levels + ALL_DERIVED; c++)
        for (size_t k = 0; apart && k <= c->piece_count; k++) {
            const real_point *other = k ? &c->pieces[k - 1].to : &n->d->from;
            apart = real_compare_q(other, low) <= 0 || real_compare_q(other, high) >= 0 ||
                    real_compare(other, x) == 0;
        }
    real_clear(&alone);
    mpq_clears(low, high, unit, NULL);
    return apart;
}

char *narrate_root(narrator *n) {
    if (n->roots_explained == n->root_count)
        return NULL;
    const real_point *x = n->roots[n->roots_explained];
    uint32_t places = n->p->places;
    char *decimal = root_decimal(x, places);
    while (places < LIMIT_PLACES && !stands_apart(n, x, decimal, places)) {
        mem_free(decimal);
        decimal = root_decimal(x, places *= 2);
    }
    char *name = root_name(n, n->roots_explained++);
    char *equation = poly_spell(&x->p, &n->how);
    char *text = text_format(n->how.latex ? "%s \\approx %s, \\text{ where } %s = 0"
                                          : "%s is about %s, where %s = 0",
                             name, decimal, equation);
    mem_free(name);
    mem_free(decimal);
    mem_free(equation);
    return text;
}

bool piece_holds_at(const level_piece *piece, const level_break *end, const real_point *x) {
    if (end->kind != BREAK_LEVEL || !piece->exists)
        return end->kind == BREAK_NO_LEVEL && !piece->exists;
    ratfun gap;
    ratfun_init(&gap);
    ratfun_sub(&gap, &piece->level, &end->value);
    const bool holds = real_sign(&piece->level.bottom, x) != 0 && real_sign(&gap.top, x) == 0;
    ratfun_clear(&gap);
    return holds;
}

level_case *narrate_level(narrator *n, size_t *count, derived_level level) {
    const level_course *course = &n->d->levels[level];
    level_case *cases = NULL;
    *count = 0;
    for (size_t k = 0; k < course->piece_count; k++) {
        const level_piece *piece = &course->pieces[k];
        const level_break *end = &piece->end;
        const bool last = k + 1 == course->piece_count;
        const bool with_from = k && piece_holds_at(piece, &piece[-1].end, &piece->from);
        const bool with_to = !last && piece_holds_at(piece, end, &piece->to);
        *MEM_PUSH(cases, *count) = (level_case){
            .kind = piece->exists ? BREAK_LEVEL : BREAK_NO_LEVEL,
            .formula = piece->exists ? ratfun_spell(&piece->level, &n->how) : NULL,
            .where = narrate_interval(n, &piece->from, with_from, &piece->to, with_to)};
        if (!last && end->kind != BREAK_UNSTATED && !with_to &&
            !piece_holds_at(piece + 1, end, &piece->to))
            *MEM_PUSH(cases, *count) = (level_case){
                .kind = end->kind,
                .formula = end->kind == BREAK_LEVEL ? ratfun_spell(&end->value, &n->how) : NULL,
                .where = narrate_interval(n, &piece->to, true, &piece->to, true),
                .is_point = true};
    }
    return cases;
}

void level_cases_free(level_case *cases, size_t count) {
    for (size_t k = 0; k < count; k++) {
        mem_free(cases[k].formula);
        mem_free(cases[k].where);
    }
    mem_free(cases);
}
