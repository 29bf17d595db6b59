/* A result for LaTeX, which needs no package: its levels, and then its matrix with the names. */
#include <string.h>

#include "base/memory.h"
#include "report/report.h"

enum { LONGEST_NAME = 18, LONGEST_HEADING = 8 };

/* Writes a level or else its bounds, if it has either, and says whether it did. */
static bool write_level(page *p, const char *before, const char *symbol, const optional *level,
                        const optional bounds[ALL_BOUNDS]) {
    if (!bounds && !level->exists)
        return false;
    char *text = bounds ? words_bounds(bounds) : page_entry(p, level->value);
    if (bounds)
        fprintf(p->out, "%s%s \\mbox{ is %s}", before, symbol, text);
    else
        fprintf(p->out, "%s%s %s %s", before, symbol, strchr(text, '.') ? "\\approx" : "=", text);
    mem_free(text);
    return true;
}

static void write_name(FILE *out, const rtmx_game *game, uint32_t player) {
    name_buffer buffer;
    char *name = text_label(game_player(&buffer, game, player), LONGEST_NAME);
    char *safe = latex_text(name);
    fprintf(out, "\\mbox{%s}", safe);
    mem_free(safe);
    mem_free(name);
}

static bool has_long_name(const rtmx_game *game) {
    name_buffer buffer;
    for (uint32_t i = 0; i < game->players; i++)
        if (text_width(game_player(&buffer, game, i)) > LONGEST_HEADING)
            return true;
    return false;
}

/* Long names would widen every column, so the columns then refer to the rows by number. */
static void write_array(page *p, const rtmx_game *game, const matrix *shares) {
    const uint32_t n = game->players;
    const bool numbered = has_long_name(game);
    fprintf(p->out, "\\begin{array}{l|*{%u}{c}}\n\\mathbf{T}^*", n);
    for (uint32_t to = 0; to < n; to++) {
        fputs(" & ", p->out);
        if (numbered)
            fprintf(p->out, "(%u)", to + 1);
        else
            write_name(p->out, game, to);
    }
    fputs(" \\\\\n\\hline\n", p->out);
    mpq_t share;
    mpq_init(share);
    for (uint32_t from = 0; from < n && !ferror(p->out); from++) {
        if (numbered)
            fprintf(p->out, "(%u)~", from + 1);
        write_name(p->out, game, from);
        for (uint32_t to = 0; to < n; to++) {
            matrix_get(share, shares, from, to);
            char *text = page_entry(p, share);
            fprintf(p->out, " & %s", text);
            mem_free(text);
        }
        fputs(" \\\\\n", p->out);
    }
    mpq_clear(share);
    fputs("\\end{array}", p->out);
}

/* Only TeX knows the width of the line, so it measures the matrix and tries smaller type. */
static void write_matrix(page *p, const rtmx_result *result) {
    static const char *const smaller[][2] = {
        {"small", "4pt"}, {"footnotesize", "3pt"}, {"scriptsize", "2pt"}, {"tiny", "1.5pt"}};
    fputs("% Each row pays the columns. The type shrinks until the matrix fits the line.\n"
          "\\begingroup\n\\renewcommand{\\arraystretch}{1.5}\n\\def\\shares{$",
          p->out);
    write_array(p, result->question.game, result->shares);
    fputs("$}\n\\sbox0{\\shares}\n", p->out);
    for (size_t k = 0; k < LENGTH(smaller); k++)
        fprintf(p->out, "\\ifdim\\wd0>\\linewidth \\sbox0{\\%s\\arraycolsep=%s\\shares}\\fi\n",
                smaller[k][0], smaller[k][1]);
    fputs("\\usebox0\n\\endgroup\n", p->out);
}

void write_latex(page *p, const rtmx_result *result) {
    say_reading(p, &result->question.game->account);
    if (!result->shares) {
        fprintf(p->out, "No transfer matrix makes the target %s.\n",
                words_concept(&result->question.own));
        return;
    }
    const optional *level = result->said.level;
    fputs("\\begin{center}\n$", p->out);
    const bool second = write_level(p, "", "s^*", &level[RTMX_S_STAR],
                                    result->s_bounds->exists ? result->s_bounds : NULL);
    write_level(p, second ? "$, \\quad $" : "", "g^*", &level[RTMX_G_STAR],
                result->status == RTMX_BOUNDED ? result->bounds : NULL);
    fputs("$ \\\\*[1ex]\n", p->out);
    write_matrix(p, result);
    fputs("\\end{center}\n", p->out);
    page_end(p, JSON_OUTPUT);
}
