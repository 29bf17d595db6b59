#include "format/saved/derivation_json.h"
#include "format/write/write.h"

/* The polynomial 0 is ["0"]. */
static void write_poly(FILE *out, const poly *p) {
    fputs(poly_is_zero(p) ? "[\"0\"" : "[", out);
    for (size_t k = 0; k < p->length; k++)
        gmp_fprintf(out, "%s\"%Zd\"", k ? ", " : "", p->c[k]);
    fputc(']', out);
}

static void write_point(FILE *out, const real_point *x) {
    if (x->kind == REAL_ROOT) {
        fputs("{\"polynomial\": ", out);
        write_poly(out, &x->p);
        gmp_fprintf(out, ", \"low\": \"%Qd\", \"high\": \"%Qd\"}", x->low, x->high);
    } else if (x->kind == REAL_RATIONAL) {
        gmp_fprintf(out, "\"%Qd\"", x->low);
    } else {
        fputs("null", out);
    }
}

static void write_ends(FILE *out, const real_point *from, const real_point *to) {
    fputs("\"from\": ", out);
    write_point(out, from);
    fputs(", \"to\": ", out);
    write_point(out, to);
}

static void write_end_decimal(FILE *out, const char *key, const real_point *x) {
    char *decimal = real_is_finite(x) ? real_decimal(x) : NULL;
    fprintf(out, ", \"%s\": %s", key, decimal ? decimal : "null");
    mem_free(decimal);
}

/* The keys "numerator" and "denominator", each after a comma. Both are null for a NULL top. */
static void write_quotient(FILE *out, const poly *top, const poly *bottom) {
    if (!top) {
        fputs(", \"numerator\": null, \"denominator\": null", out);
        return;
    }
    fputs(", \"numerator\": ", out);
    write_poly(out, top);
    fputs(", \"denominator\": ", out);
    write_poly(out, bottom);
}

static void write_formula(FILE *out, const ratfun *f, bool exists, const spelling *how) {
    char *text = exists ? ratfun_spell(f, how) : NULL;
    fputs(", \"formula\": ", out);
    write_json_string(out, text);
    write_quotient(out, exists ? &f->top : NULL, &f->bottom);
    mem_free(text);
}

static void write_piece(FILE *out, const level_piece *piece, bool last, const spelling *how) {
    fputc('{', out);
    write_ends(out, &piece->from, &piece->to);
    write_end_decimal(out, "from_decimal", &piece->from);
    write_end_decimal(out, "to_decimal", &piece->to);
    write_formula(out, &piece->level, piece->exists, how);
    if (last) {
        fputs(", \"break\": null}", out);
        return;
    }
    fprintf(out, ", \"break\": {\"status\": \"%s\"", BREAK_WORDS[piece->end.kind]);
    write_formula(out, &piece->end.value, piece->end.kind == BREAK_LEVEL, how);
    fputs("}}", out);
}

static void write_polys(FILE *out, const char *key, const poly *list, size_t count) {
    fprintf(out, ", \"%s\": [", key);
    for (size_t k = 0; k < count; k++) {
        fputs(k ? ", " : "", out);
        write_poly(out, &list[k]);
    }
    fputc(']', out);
}

static void write_interval(FILE *out, const rtmx_game *game, const proved_interval *s) {
    fputc('{', out);
    write_ends(out, &s->from, &s->to);
    write_quotient(out, s->exists ? &s->top : NULL, &s->bottom);
    fputs(", \"shares\": [", out);
    for (size_t k = 0; k < s->share_count; k++) {
        fprintf(out, "%s{\"row\": %u, \"slot\": %u, \"numerator\": ", k ? ", " : "",
                s->shares[k].row + 1, s->shares[k].slot + 1);
        write_poly(out, &s->shares[k].top);
        fputc('}', out);
    }
    fputs("], \"deviations\": [", out);
    for (size_t k = 0; k < s->temptation_count; k++) {
        fputs(k ? ", {" : "{", out);
        write_json_deviation(out, game, &s->temptations[k].d, game->players > MOST_SPELLED_OUT);
        fputs(", \"weight\": ", out);
        write_poly(out, &s->temptations[k].weight);
        fputc('}', out);
    }
    fputc(']', out);
    write_polys(out, "players", s->players, s->rows);
    write_polys(out, "ceilings", s->ceilings, s->rows);
    fputc('}', out);
}

static void write_certificate(FILE *out, const derivation *d) {
    fputs(", \"certificate\": {\"symmetry\": ", out);
    write_json_string(out, SYMMETRY_WORDS[derivation_symmetry(d, DERIVED_G_STAR).kind]);
    for (derived_level level = DERIVED_S_STAR; level < ALL_DERIVED; level++) {
        fprintf(out, ", \"%s\": [", LEVEL_KEYS[level]);
        for (size_t k = 0; k < d->levels[level].interval_count && !ferror(out); k++) {
            fputs(k ? ", " : "", out);
            write_interval(out, d->game, &d->levels[level].intervals[k]);
        }
        fputc(']', out);
    }
    fputc('}', out);
}

static void write_option(FILE *out, option_id id, const char *value) {
    fprintf(out, ", \"%s\": ", option_name(id));
    write_json_string(out, value);
}

void derivation_write_options(FILE *out, const derivation *d) {
    const rtmx_options *asked = d->games->origin;
    fprintf(out, ", \"options\": {\"concept\": \"%s\"",
            option_word(OPTION_CONCEPT, d->question.aim.nash ? CONCEPT_NASH : CONCEPT_DOMINANT));
    char *margin = d->games->varies_margin ? NULL : number_fraction(d->games->margin);
    write_option(out, OPTION_MARGIN, margin);
    mem_free(margin);
    write_option(out, OPTION_VARY, asked->given[OPTION_VARY]);
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        if (asked->given[id] && !(asked->pinned & BIT(id)))
            write_option(out, id, asked->given[id]);
    fputc('}', out);
}

void derivation_write_json(FILE *out, const derivation *d) {
    const spelling how = derivation_spelling(d);
    char *parameter = spelling_variable(&how);
    fprintf(out, "{\"schema\": %d, \"parameter\": ", RESULT_SCHEMA);
    write_json_string(out, parameter);
    mem_free(parameter);
    fputs(", \"players\": ", out);
    write_json_players(out, d->game);
    writer_of(d->game).target(out, d->game, d->question.target);
    if (d->target_given)
        fputs(", \"optimum_at\": null", out);
    else
        gmp_fprintf(out, ", \"optimum_at\": \"%Qd\"", d->inner);
    for (derived_level level = DERIVED_S_STAR; level < ALL_DERIVED; level++) {
        const level_course *course = &d->levels[level];
        fprintf(out, ", \"%s\": [", PIECES_KEYS[level]);
        for (size_t k = 0; k < course->piece_count; k++) {
            fputs(k ? ", " : "", out);
            write_piece(out, &course->pieces[k], k + 1 == course->piece_count, &how);
        }
        fputc(']', out);
    }
    write_json_reading(out, d->game);
    derivation_write_options(out, d);
    write_certificate(out, d);
    fputs("}\n", out);
}
