/* The writers, and what keeps a name from being anything but text in each format. Errors of the
 * stream are left for write_finish to find. */
#ifndef RTMX_FORMAT_WRITE_WRITE_H
#define RTMX_FORMAT_WRITE_WRITE_H

#include "format/write/spool.h"
#include "model/result.h"
#include "number/number.h"

/* ---- write.c ---- */

/* Reads the option "format", and refuses one that is not declared for the command. */
bool write_format(task *t, format_choice *format, const char *command);

/* The same for a writer that has only the formats in the mask. */
bool write_format_among(task *t, format_choice *format, format_choice usual, uint64_t mask,
                        const char *writer);

/* Enters the phase "write", and says so at once, so that a progress line can make way. */
bool write_begin(task *t);

/* Flushes the stream, unless it is NULL, and records any error that it has had. */
bool write_finish(task *t, FILE *out);

/* The option "digits", or else the places that suit this part of the output. */
uint32_t write_places(const task *t, uint32_t usual);

/* To the option "digits", or else as closely as a double. For mem_free. */
char *write_decimal(const task *t, const mpq_t value);

void write_json_string(FILE *out, const char *text); /* null for NULL */
void write_json_strings(FILE *out, char *const *texts, size_t count);
void write_json_arguments(FILE *out, const argument_list *list);

/* These write commas and keys: "reading" and "assumed", and for a game "read_with" too. The game
 * may be NULL. */
void write_json_account(FILE *out, const game_account *account);
void write_json_reading(FILE *out, const rtmx_game *game);

/* The list, and then any keys with which the kind names its other parts. */
void write_json_players(FILE *out, const rtmx_game *game);
void write_json_profile(FILE *out, const rtmx_game *game, const uint32_t *profile);

/* The key "title" and a comma, if the game has one. */
void write_json_title(FILE *out, const rtmx_game *game);

/* Fractions, or decimals if `places` is not 0. null for NULL. */
void write_json_numbers(FILE *out, mpq_t *values, size_t count, uint32_t places);

/* In quotes: a fraction, or a decimal if `places` is not 0. */
void spool_json_number(spool *s, const mpq_t value, uint32_t places);

/* Spells numbers so, and a long one only once if it comes again at once. Starts as {places}, and
 * its `text` is for mem_free. The last number must stay as it is until the next. */
typedef struct {
    uint32_t places;
    mpq_srcptr last;
    char *text;
} number_speller;

void spool_json_next(spool *s, number_speller *speller, const mpq_t value);

void write_csv_text(FILE *out, const char *text);
void write_xml_text(FILE *out, const char *text);
void write_dot_text(FILE *out, const char *text);
void write_nfg_string(FILE *out, const char *text);

/* ---- latex.c ---- */

char *latex_text(const char *text);
char *latex_fraction(const mpq_t value); /* for math mode */

/* ---- game_writer.c ---- */

/* What a kind of game writes in its own way. Keys of JSON start with a comma, but for the first of
 * `game_keys`. The members after `usual` may be NULL. */
typedef struct game_writer {
    /* A deviation's keys, after "player". */
    void (*key)(spool *s, const deviation *d, bool short_form);
    void (*target)(FILE *out, const rtmx_game *game, const uint32_t *target);
    bool (*game)(task *t, FILE *out, const rtmx_game *game, format_choice format);
    bool (*game_keys)(task *t, FILE *out, const rtmx_game *game, bool with_payoffs);
    format_choice usual; /* for the game */

    /* Refuses a format that cannot hold the game. */
    bool (*admits)(task *t, format_choice format);
    /* The names of whatever the game has besides players and actions. */
    void (*names)(FILE *out, const rtmx_game *game);
    /* The claims that only this kind of game has; and of those, the ones that stand in for the
     * rewards. Unless `places` is 0, what rests on the matrix is in decimals. */
    void (*claims)(FILE *out, const rtmx_result *result, uint32_t places);
    void (*outcome)(FILE *out, const rtmx_result *result, uint32_t places);
} game_writer;

game_writer writer_of(const rtmx_game *game);
bool write_admits(task *t, const rtmx_game *game, format_choice format);
bool write_game(task *t, FILE *out, const rtmx_game *game, format_choice format);

/* Past so many players, consecutive co-players are written as one. */
enum { MOST_SPELLED_OUT = 100 };

/* Its keys, without braces. In the short form, consecutive co-players are [first, action, count].
 */
void write_json_deviation(FILE *out, const rtmx_game *game, const deviation *d, bool short_form);
void spool_json_deviation(spool *s, const rtmx_game *game, const deviation *d, bool short_form);

/* ---- table_write.c, nfg_write.c, npy_write.c, lp_write.c ---- */

/* A writer's `game`, in nfg, csv, json or npy; and its `game_keys`. */
bool write_payoff_table(task *t, FILE *out, const rtmx_game *game, format_choice format);
bool write_table_keys(task *t, FILE *out, const rtmx_game *game, bool with_payoffs);

void write_nfg(task *t, FILE *out, const rtmx_game *game);
bool write_npy(task *t, FILE *out, const rtmx_game *game);
bool write_lp(task *t, FILE *out, const problem *q);

/* Visits each profile, until the stream or the task fails. */
typedef struct {
    task *t;
    FILE *out;
    const rtmx_game *game;
    bool first_fastest;
    uint32_t *profile;
    mpq_t *payoffs;
    uint64_t index;
} profile_walk;

/* Set the first four members, then call this until it returns false. */
bool profile_walk_next(profile_walk *walk);

/* The payoffs at the profile in hand, as a line. */
void profile_walk_write(const profile_walk *walk, char separator);

#endif
