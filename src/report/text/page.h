/* Output for people: paragraphs that fit a terminal, and tables in text, CSV or LaTeX. */
#ifndef RTMX_REPORT_TEXT_PAGE_H
#define RTMX_REPORT_TEXT_PAGE_H

#include "base/text.h"
#include "format/write/write.h"
#include "report/text/game_words.h"
#include "report/text/listing.h"

enum { PAGE_WIDTH = 80 };

/* The usual source of what text leaves out. */
#define JSON_OUTPUT "--format json"

/* Opens a group in which a table's rows are far enough apart that fractions do not touch. */
#define LATEX_ROOMY "{\\renewcommand{\\arraystretch}{1.5}%\n"

struct page {
    task *t;
    FILE *out;
    format_choice format;
    uint32_t places;
    bool approximate; /* fractions would mislead */
    bool rounded;     /* a long fraction has been */
};

page page_begin(task *t, FILE *out, format_choice format);

/* Names the source of exact values, if any fractions were rounded. */
void page_end(const page *p, const char *source);

/* Ends a list that leaves `count` items out, and names their source unless that is NULL. */
void page_more(const page *p, uint64_t count, const char *source);

/* Wraps the text beside a label. Labels share one short column, except that one which starts with
 * a space takes its own width, and NULL takes none. */
__attribute__((format(printf, 3, 4))) void page_say(const page *p, const char *label,
                                                    const char *format, ...);

/* The strings below are for mem_free. */

/* As the format shows a fraction. Text and LaTeX give a long one as a decimal. */
char *page_exact(page *p, const mpq_t value);

/* An entry of a table: a decimal if the option "digits" is set, and otherwise exact. */
char *page_entry(page *p, const mpq_t value);

/* "3/4 = 0.750000", for text, or the decimal alone if the fraction is long. */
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

void grid_player(grid *g, const listing *l, uint32_t place);

/* The players of one row of a symmetry: "each player", or "each of 3 at C". */
void grid_group(grid *g, const rtmx_game *game, const orbits *o, uint32_t row);

/* Two cells: the fraction, unless it is long, and its decimal. Dashes for NULL. */
void grid_both(grid *g, mpq_srcptr value);
size_t grid_width(const grid *g);

/* Both empty the grid. */
void grid_write(grid *g);
void grid_clear(grid *g);

/* ---- words.c ---- */

/* How a game's file was read, if it had one, and what was assumed: paragraphs of text, or comments
 * in LaTeX or DOT. */
void say_reading(const page *p, const game_account *account);

/* The end of a sentence about a proof, which is empty unless the game rests on assumptions. */
const char *words_proviso(const rtmx_game *game);

/* A game's title and size, and then its reading. */
void say_game(const page *p, const rtmx_game *game);

/* What the game's kind adds on its parameters and on a target, if anything. */
void say_parameters(page *p, const rtmx_game *game);
void say_target_in_full(const page *p, const rtmx_game *game, const uint32_t *target);

/* "Ann", or "player 3". */
char *words_player(const rtmx_game *game, size_t player);

/* These append a name, after the noun if it is a number; a player as above; and an action. */
void words_add_named(text_buffer *out, const char *noun, const char *name);
void words_add_player(text_buffer *out, const rtmx_game *game, size_t player);
void words_add_action(text_buffer *out, const rtmx_game *game, size_t player, uint32_t action);

/* "DCC", "Up,Left", or for many players "C*600,D*400". */
char *words_profile(const rtmx_game *game, const uint32_t *profile);

/* The same for a target, as the game's kind spells it. */
char *words_target(const rtmx_game *game, const uint32_t *target);

/* The same, unless an arbitrary order of players would make that hard to read. Then it is "D for
 * players 2 and 5, else C". */
char *words_listed_profile(const listing *l, const uint32_t *profile);

/* As the game's kind spells it. */
char *words_deviation(const goal *aim, const deviation *d);

/* "Ann, Bob and 12 others", of the marked players. */
char *words_players(const listing *l, const bool *marked);

/* "g* = 3/4 = 0.750000", or its bounds, for a result that has a matrix. */
char *words_level(page *p, const rtmx_result *result);

/* "from 0.25 to 0.26", in full. */
char *words_bounds(const optional bounds[ALL_BOUNDS]);

/* "dominant", or the kind's word for an equilibrium. */
const char *words_concept(const goal *aim);

#endif
