/* A saved derivation is read in two steps. Its intervals go to the checker, and then its pieces are
 * compared with those that the checker has drawn from them. */
#include <string.h>

#include "format/saved/derivation_json.h"

bool json_is_derivation(source *s, const json *root) {
    return json_get(s, root, PIECES_KEYS[DERIVED_G_STAR]) != NULL;
}

/* ---- Polynomials and points ---- */

/* A NULL list is an error that has been recorded. */
static bool read_poly(source *s, poly *p, const json *list) {
    if (!list)
        return false;
    if (list->type != JSON_ARRAY || list->extent != list->length + 1)
        return result_reject_at(s, list, "a polynomial is not a list of whole numbers");
    if (list->length > LIMIT_DERIVED_DEGREE + 1)
        return source_refuse_at(s, list->text, "this polynomial is past the limit of degree %d",
                                LIMIT_DERIVED_DEGREE);
    mpq_t number;
    mpq_init(number);
    poly_set_zeros(p, list->length);
    for (size_t k = 0; k < list->length && result_read_number(s, number, list + 1 + k); k++) {
        if (!number_is_integer(number))
            result_reject_at(s, list + 1 + k, "a coefficient is not a whole number");
        mpz_swap(p->c[k], mpq_numref(number));
    }
    poly_trim(p);
    mpq_clear(number);
    return task_ok(s->t);
}

static bool read_keyed_poly(source *s, poly *p, const json *object, const char *key) {
    return read_poly(s, p, result_need(s, object, key, JSON_ARRAY));
}

/* An end that is null is the infinity of this sign. */
static bool read_point(source *s, real_point *x, const json *object, const char *key, int sign) {
    const json *value = json_get(s, object, key);
    poly p = {0};
    mpq_t low, high;
    mpq_inits(low, high, NULL);
    if (json_is(value, JSON_NULL)) {
        real_set_infinity(x, sign);
    } else if (!json_is(value, JSON_OBJECT)) {
        if (result_read_number(s, low, result_need(s, object, key, JSON_STRING)))
            real_set_q(x, low);
    } else if (read_keyed_poly(s, &p, value, "polynomial") &&
               result_read_number(s, low, result_need(s, value, "low", JSON_STRING)) &&
               result_read_number(s, high, result_need(s, value, "high", JSON_STRING)) &&
               !real_set_root(x, &p, low, high)) {
        result_reject_at(s, value,
                         "this polynomial does not have just one root between low and high, and "
                         "none at either");
    }
    mpq_clears(low, high, NULL);
    poly_clear(&p);
    return task_ok(s->t) && task_tick(s->t, -1);
}

/* ---- The certificate ---- */

static bool read_shares(source *s, proved_interval *interval, const orbits *o, const json *list) {
    if (!list)
        return false;
    JSON_EACH(item, list) {
        uint32_t row = 0;
        uint32_t slot = 0;
        if (!result_read_index(s, &row, result_need(s, item, "row", JSON_NUMBER), orbits_rows(o)) ||
            !result_read_index(s, &slot, result_need(s, item, "slot", JSON_NUMBER),
                               orbits_slots(o)) ||
            !read_keyed_poly(s, interval_add_share(interval, row, slot), item, "numerator"))
            return false;
    }
    return true;
}

static bool read_temptations(source *s, proved_interval *interval, const rtmx_game *game,
                             const json *list) {
    if (!list)
        return false;
    JSON_EACH(item, list) {
        deviation d;
        if (!read_json_deviation(s, &d, item, game) ||
            !read_keyed_poly(s, interval_add_temptation(interval, d), item, "weight"))
            return false;
    }
    return true;
}

static bool read_rows(source *s, poly *rows, uint32_t count, const json *list) {
    if (!list)
        return false;
    if (list->length != count)
        return result_reject_at(s, list, "this does not list %u row%s; is this the right game?",
                                count, text_plural(count));
    JSON_EACH(item, list) {
        if (!read_poly(s, rows++, item))
            return false;
    }
    return true;
}

static bool read_interval(source *s, derivation *d, derived_level level, const json *object) {
    const orbits symmetry = derivation_symmetry(d, level);
    proved_interval *made = derivation_add_interval(d, level);
    made->exists = !json_is_absent(json_get(s, object, "numerator"));
    return read_point(s, &made->from, object, "from", -1) &&
           read_point(s, &made->to, object, "to", 1) &&
           (!made->exists || (read_keyed_poly(s, &made->top, object, "numerator") &&
                              read_keyed_poly(s, &made->bottom, object, "denominator"))) &&
           read_rows(s, made->players, made->rows, result_need(s, object, "players", JSON_ARRAY)) &&
           read_rows(s, made->ceilings, made->rows,
                     result_need(s, object, "ceilings", JSON_ARRAY)) &&
           read_shares(s, made, &symmetry, result_need(s, object, "shares", JSON_ARRAY)) &&
           read_temptations(s, made, d->game, result_need(s, object, "deviations", JSON_ARRAY));
}

/* NULL is matched by null. */
static bool says(const json *value, const char *text) {
    if (!text || !json_is(value, JSON_STRING))
        return !text && json_is_absent(value);
    char *said = json_text(value);
    const bool same = strcmp(said, text) == 0;
    mem_free(said);
    return same;
}

static bool read_certificate(source *s, derivation *d, const json *root) {
    const json *certificate = json_get(s, root, "certificate");
    if (!json_is(certificate, JSON_OBJECT))
        return result_reject_at(s, root, "the derivation has no certificate");
    if (!says(json_get(s, certificate, "symmetry"),
              SYMMETRY_WORDS[derivation_symmetry(d, DERIVED_G_STAR).kind]))
        return result_reject_at(s, certificate,
                                "the game and the target do not have the certificate's symmetry");
    for (derived_level level = DERIVED_S_STAR; level < ALL_DERIVED; level++) {
        const json *list = result_need(s, certificate, LEVEL_KEYS[level], JSON_ARRAY);
        if (!list)
            return false;
        if (list->length > LIMIT_DERIVED_INTERVALS)
            return source_refuse_at(s, list->text, "this is past the limit of %d intervals",
                                    LIMIT_DERIVED_INTERVALS);
        JSON_EACH(item, list) {
            if (!read_interval(s, d, level, item))
                return false;
        }
    }
    return true;
}

/* ---- The question ---- */

/* Whether the document has the family's parameter, and its pieces reach over the family's range. */
static bool has_range(source *s, const family *games, const json *root) {
    const json *pieces = result_need(s, root, PIECES_KEYS[DERIVED_G_STAR], JSON_ARRAY);
    if (!pieces || !pieces->length)
        return pieces && result_reject_at(s, pieces, "there are no pieces");
    const json *last = pieces + 1;
    while (json_next(last) < json_next(pieces))
        last = json_next(last);
    char *parameter = spelling_variable(&(spelling){.name = games->name, .over = games->over});
    real_point from, to;
    real_init(&from);
    real_init(&to);
    const bool same = says(json_get(s, root, "parameter"), parameter) &&
                      read_point(s, &from, pieces + 1, "from", -1) &&
                      read_point(s, &to, last, "to", 1) && real_compare(&from, &games->from) == 0 &&
                      real_compare(&to, &games->to) == 0;
    real_clear(&from);
    real_clear(&to);
    mem_free(parameter);
    return same || result_reject_at(s, pieces, "it answers another question: --vary differs");
}

static bool read_inner(source *s, mpq_t inner, const family *games, const json *value) {
    return result_read_number(s, inner, value) &&
           ((real_compare_q(&games->from, inner) < 0 && real_compare_q(&games->to, inner) > 0 &&
             !family_has_pole(games, inner)) ||
            result_reject_at(s, value, "\"optimum_at\" is outside the range, or is a pole"));
}

/* A first derivation has the optimum as its target, and a game in which to look the names up. */
static bool read_question(source *s, derivation **d, const family *games, const json *root) {
    const json *at = json_get(s, root, "optimum_at");
    mpq_t inner;
    mpq_init(inner);
    uint32_t *target = NULL;
    if ((json_is_absent(at) || read_inner(s, inner, games, at)) &&
        derivation_new(s->t, d, games, NULL, json_is_absent(at) ? NULL : inner))
        target = result_read_target(s, root, (*d)->game);
    if (target && json_is_absent(at)) {
        derivation_free(*d);
        derivation_new(s->t, d, games, target, NULL);
    } else if (target && memcmp(target, (*d)->question.target,
                                game_target_size((*d)->game) * sizeof *target) != 0) {
        result_reject_at(s, at, "the target is not the optimum at this point");
    }
    mem_free(target);
    mpq_clear(inner);
    return task_ok(s->t);
}

bool derivation_read_json(source *s, derivation **d, const family *games, const json *root) {
    *d = NULL;
    if (has_range(s, games, root) && read_question(s, d, games, root))
        return *d && read_certificate(s, *d, root);
    derivation_free(*d);
    *d = NULL;
    return false;
}

/* ---- The claims ---- */

static bool differs(source *s, const json *object, const char *key) {
    const json *value = json_get(s, object, key);
    return result_reject_at(s, value ? value : object, "\"%s\" is not what the certificate proves",
                            key);
}

/* It must give the same double, or where there is none be what rtmx writes. */
static bool match_decimal(source *s, const json *object, const char *key, const real_point *x) {
    const json *value = json_get(s, object, key);
    if (json_is_absent(value) || !real_is_finite(x))
        return (json_is_absent(value) && !real_is_finite(x)) || differs(s, object, key);
    mpq_t said;
    mpq_init(said);
    char *truth = real_decimal(x);
    char *text = result_read_number(s, said, value) ? number_decimal(said) : NULL;
    const bool same = text && strcmp(text, truth) == 0;
    mem_free(text);
    mem_free(truth);
    mpq_clear(said);
    return same || differs(s, object, key);
}

static bool match_end(source *s, const json *object, const char *key, int sign,
                      const real_point *truth) {
    real_point said;
    real_init(&said);
    const bool same = read_point(s, &said, object, key, sign) && real_compare(&said, truth) == 0;
    real_clear(&said);
    return same || differs(s, object, key);
}

static bool match_poly(source *s, const json *object, const char *key, const poly *truth) {
    const json *value = json_get(s, object, key);
    poly said = {0};
    const bool same = truth && !json_is_absent(value)
                          ? read_poly(s, &said, value) && poly_equal(&said, truth)
                          : !truth && json_is_absent(value);
    poly_clear(&said);
    return same || differs(s, object, key);
}

static bool match_formula(source *s, const json *object, const ratfun *f, bool exists,
                          const spelling *how) {
    char *text = exists ? ratfun_spell(f, how) : NULL;
    const bool same = match_poly(s, object, "numerator", exists ? &f->top : NULL) &&
                      match_poly(s, object, "denominator", exists ? &f->bottom : NULL) &&
                      (says(json_get(s, object, "formula"), text) || differs(s, object, "formula"));
    mem_free(text);
    return same;
}

/* `end` is NULL after the last piece. */
static bool match_break(source *s, const json *piece, const level_break *end, const spelling *how) {
    const json *object = json_get(s, piece, "break");
    if (!end)
        return json_is_absent(object) || differs(s, piece, "break");
    if (!says(json_get(s, object, "status"), BREAK_WORDS[end->kind]))
        return differs(s, piece, "break");
    return match_formula(s, object, &end->value, end->kind == BREAK_LEVEL, how);
}

static bool match_pieces(source *s, const derivation *d, derived_level level, const json *root) {
    const level_course *course = &d->levels[level];
    const spelling how = derivation_spelling(d);
    const json *list = result_need(s, root, PIECES_KEYS[level], JSON_ARRAY);
    if (!list || list->length != course->piece_count)
        return differs(s, root, PIECES_KEYS[level]);
    const level_piece *piece = course->pieces;
    JSON_EACH(item, list) {
        const bool last = json_next(item) == json_next(list);
        if (!match_end(s, item, "from", -1, &piece->from) ||
            !match_end(s, item, "to", 1, &piece->to) ||
            !match_decimal(s, item, "from_decimal", &piece->from) ||
            !match_decimal(s, item, "to_decimal", &piece->to) ||
            !match_formula(s, item, &piece->level, piece->exists, &how) ||
            !match_break(s, item, last ? NULL : &piece->end, &how))
            return false;
        piece++;
    }
    return true;
}

bool derivation_match_json(source *s, const derivation *d, const json *root) {
    return match_pieces(s, d, DERIVED_S_STAR, root) && match_pieces(s, d, DERIVED_G_STAR, root) &&
           task_ok(s->t);
}
