/* Output for people: paragraphs that fit a terminal, and tables in text, CSV or LaTeX. */
#ifndef RTMX_REPORT_PAGE_H
#define RTMX_REPORT_PAGE_H

#include "base/text.h"
#include "format/write.h"

enum { PAGE_WIDTH = 80 };

typedef struct {
    task *t;
    FILE *out;
    format_choice format;
    uint32_t places;
    bool approximate; /* fractions would mislead */
    bool shortened;   /* a fraction has been */
} page;

page page_begin(task *t, FILE *out, format_choice format);

/* Says how to get whole fractions, if any were shortened. */
void page_end(const page *p);

/* Wraps the text beside a label. Labels share one short column, except that one which starts with
 * a space takes its own width, and NULL takes none. */
__attribute__((format(printf, 3, 4))) void page_say(const page *p, const char *label,
                                                    const char *format, ...);

/* The strings below are for mem_free. */

/* As the format shows a fraction. Text shortens a long one, and LaTeX rounds it. */
char *page_exact(page *p, const mpq_t value);
char *page_decimal(const page *p, const mpq_t value);

/* An entry of a table: a decimal if the option "digits" is set, and otherwise exact. */
char *page_entry(page *p, const mpq_t value);

/* "3/4 = 0.750000", for text. */
char *page_both(page *p, const mpq_t value);

/* Cells are added row by row, and the first row is the heading. */
typedef struct {
    page *p;
    const char *alignment; /* 'l' or 'r' for each column; the last letter repeats */
    size_t columns;
    char **cells;
    size_t count;
} grid;

__attribute__((format(printf, 2, 3))) void grid_text(grid *g, const char *format, ...);

/* Takes over a string that is already fit for the format. LaTeX sets it as mathematics. */
void grid_number(grid *g, char *text);

/* Two cells: the fraction and its decimal, or dashes for NULL. */
void grid_both(grid *g, mpq_srcptr value);
size_t grid_width(const grid *g);

/* Both empty the grid. */
void grid_write(grid *g);
void grid_clear(grid *g);

/* ---- words.c ---- */

/* A game's title and size. */
void say_game(const page *p, const rtmx_game *game);

/* "Ann", or "player 3". */
char *words_player(const rtmx_game *game, size_t player);

/* "DCC", "Up,Left", or for many players "C*600,D*400". */
char *words_profile(const rtmx_game *game, const uint32_t *profile);

/* "Ann plays D while Bob plays D and the rest keep to the target". */
char *words_deviation(const goal *aim, const deviation *d);

/* "Ann, Bob and 12 others", of the marked players. */
char *words_players(const rtmx_game *game, const bool *marked);

/* "dominant" or "a Nash equilibrium". */
const char *words_concept(const goal *aim);

#endif
