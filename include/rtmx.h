/* rtmx: exact, certified minimal reward transfer. The manual is rtmx(3).
 *
 * Outputs come first and inputs are const. Players and actions count from 0. A function that can
 * fail returns an rtmx_code, fills *error unless that is NULL, and sets the handles that it would
 * have returned to NULL. Wherever options are taken, NULL means the defaults; a NULL that has no
 * meaning is RTMX_BAD_INPUT. The library keeps no global state, and any number of threads may read
 * one handle at once.
 */
#ifndef RTMX_H
#define RTMX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <gmp.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

#define RTMX_VERSION "1.4.0"

/* The version of the library that is running. */
const char *rtmx_version(void);

/* ---- Errors. A game that no matrix resolves is an answer, not an error. ---- */

typedef enum {
    RTMX_OK = 0,
    RTMX_REJECTED = 1,     /* the checker found a claim of a result to be false or unproved */
    RTMX_BAD_INPUT = 2,    /* a bad file or option, or input past a limit */
    RTMX_NO_MEMORY = 3,    /* the memory that the input calls for cannot be had */
    RTMX_WRITE_FAILED = 4, /* the output stream reported an error */
    RTMX_CANCELLED = 5,    /* a callback returned false */
    RTMX_INTERNAL = 6      /* a fault in rtmx itself, such as an answer that fails its own check */
} rtmx_code;

typedef struct {
    rtmx_code code;
    char message[1024]; /* one line of UTF-8, with no control characters */
} rtmx_error;

/* ---- Options: those of rtmx(1), by their long names without the dashes. ---- */

typedef struct rtmx_options rtmx_options;

/* Return false to cancel. The fraction is that of the phase, and negative where it is unknown. */
typedef bool (*rtmx_progress_fn)(void *context, const char *phase, double fraction);

/* Receives what was assumed about an input and, with "verbose", how the work went. */
typedef void (*rtmx_note_fn)(void *context, const char *text);

/* Receives each way to read a file that is refused as ambiguous: the options to add, quoted for a
 * shell, and the game that they give. Without this callback, the error's message lists them. */
typedef void (*rtmx_offer_fn)(void *context, const char *options, const char *summary);

rtmx_options *rtmx_options_new(void);
void rtmx_options_free(rtmx_options *options);

/* Copies the value. A flag takes "yes" or "no". NULL restores the default. */
rtmx_code rtmx_options_set(rtmx_options *options, const char *name, const char *value,
                           rtmx_error *error);

typedef enum {
    RTMX_OPTION_FLAG = 0,   /* "yes" or "no" */
    RTMX_OPTION_CHOICE = 1, /* one of its words */
    RTMX_OPTION_COUNT = 2,  /* a whole number from least to most */
    RTMX_OPTION_NUMBER = 3, /* an exact number; in a sweep, a list or a range */
    RTMX_OPTION_TEXT = 4,
    RTMX_OPTION_PATH = 5 /* the name of a file */
} rtmx_option_type;

/* The strings are constants, and NULL where they do not apply. */
typedef struct {
    const char *name, *flag; /* "margin" and "--margin" */
    rtmx_option_type type;
    const char *words;     /* "vertex|entropy|keep"; for text, values that it knows by name */
    uint32_t least, most;  /* of a count */
    const char *preset;    /* the default, as a value */
    const char *otherwise; /* the default in prose, where it is not one value */
    const char *argument;  /* what stands for the value in help, if the words do not */
    const char *topic, *help;
} rtmx_option;

/* Describes one of the options of a command such as "solve", or of all commands if that is NULL.
 * False past the last. */
bool rtmx_option_at(rtmx_option *option, const char *command, size_t index);

/* The callbacks run only on the thread that called the library. */
void rtmx_options_on_progress(rtmx_options *options, rtmx_progress_fn callback, void *context);
void rtmx_options_on_note(rtmx_options *options, rtmx_note_fn callback, void *context);
void rtmx_options_on_offer(rtmx_options *options, rtmx_offer_fn callback, void *context);

/* ---- Numbers as text, for a caller that does not use GMP ---- */

/* `count` adjacent numbers, all 0. The pointer serves wherever one number or an array is taken. */
rtmx_code rtmx_numbers_new(mpq_ptr *numbers, size_t count, rtmx_error *error);
void rtmx_numbers_free(mpq_ptr numbers, size_t count);

/* Sets numbers[index] from text such as "3", "-0.25", "1e-3" or "3/11". */
rtmx_code rtmx_number_parse(mpq_ptr numbers, size_t index, const char *text, rtmx_error *error);

/* numbers[index] as "3" or "-3/11", for rtmx_text_free. NULL if there is not the memory. */
char *rtmx_number_text(mpq_srcptr numbers, size_t index);
void rtmx_text_free(char *text);

/* ---- Games ---- */

typedef struct rtmx_game rtmx_game;

/* Sets payoffs[0 .. players - 1] for one profile. Return false to cancel. */
typedef bool (*rtmx_payoff_fn)(void *context, mpq_t *payoffs, const uint32_t *profile);

/* Reads any format of rtmx(5). The path "-" is standard input, and NULL is the generator that the
 * option "game" names. */
rtmx_code rtmx_game_read(rtmx_game **game, const char *path, const rtmx_options *options,
                         rtmx_error *error);

/* The same for a file's bytes. The name stands in messages. */
rtmx_code rtmx_game_parse(rtmx_game **game, const char *name, const void *bytes, size_t size,
                          const rtmx_options *options, rtmx_error *error);

/* Copies the C array payoffs[a1]...[an][player]. Each double means its shortest round-trip
 * decimal. actions[i] is the number of actions of player i. */
rtmx_code rtmx_game_from_array(rtmx_game **game, size_t players, const uint32_t *actions,
                               const double *payoffs, rtmx_error *error);

/* Calls the callback once for each profile, and not again after it returns. */
rtmx_code rtmx_game_from_callback(rtmx_game **game, size_t players, const uint32_t *actions,
                                  rtmx_payoff_fn callback, void *context, rtmx_error *error);

/* A network in which edge k joins ends[2k] to ends[2k + 1]. Its weight is weights[k] or exact[k],
 * or 1 if both are NULL. `names` may be NULL, or has one for each player. */
rtmx_code rtmx_game_from_edges(rtmx_game **game, size_t players, const char *const *names,
                               size_t edges, const uint32_t *ends, const double *weights,
                               mpq_srcptr exact, const rtmx_options *options, rtmx_error *error);

/* When k co-players cooperate, a cooperator gets number 2k and a defector number 2k + 1, out of
 * 2 * players. One of `rewards` and `exact` holds them, and the other is NULL. */
rtmx_code rtmx_game_from_schelling(rtmx_game **game, size_t players, const double *rewards,
                                   mpq_srcptr exact, const rtmx_options *options,
                                   rtmx_error *error);

void rtmx_game_free(rtmx_game *game);

size_t rtmx_game_players(const rtmx_game *game);

/* 0 unless it is a Markov game. A player's actions are then those of all the states. */
size_t rtmx_game_states(const rtmx_game *game);

/* Indices must be in range, here and below. A name is NULL where the game gives none. */
uint32_t rtmx_game_actions(const rtmx_game *game, size_t player);
const char *rtmx_game_player_name(const rtmx_game *game, size_t player);
const char *rtmx_game_action_name(const rtmx_game *game, size_t player, uint32_t action);
const char *rtmx_game_state_name(const rtmx_game *game, size_t state);

/* Sets the initialised payoffs[0 .. players - 1]. In a Markov game they are the rewards of the
 * first state, or 0 if it does not offer the profile. */
void rtmx_game_payoffs(mpq_t *payoffs, const rtmx_game *game, const uint32_t *profile);

/* ---- Solving ---- */

typedef struct rtmx_result rtmx_result;

typedef enum {
    RTMX_OPTIMAL = 0,
    RTMX_INFEASIBLE = 1,
    RTMX_APPROXIMATE = 2,
    RTMX_BOUNDED = 3 /* only with the option "within" */
} rtmx_status;

typedef enum {
    RTMX_DILEMMA_UNDEFINED = 0, /* there are states, or not everyone has exactly two actions */
    RTMX_DILEMMA_NONE = 1,
    RTMX_DILEMMA_PARTIAL = 2,
    RTMX_DILEMMA_STRICT = 3
} rtmx_dilemma;

/* Numbers that describe the whole game. */
typedef enum {
    RTMX_S_STAR = 0,
    RTMX_G_STAR = 1,
    RTMX_KAPPA = 2,
    RTMX_SELFISHNESS_LEVEL = 3,
    RTMX_TOTAL_WEIGHT = 4, /* in RTMX_PROOF_KEEP, on the limit to the sum of all shares */
    RTMX_G_STAR_LOW = 5,   /* with the option "within": the level of the matrix */
    RTMX_G_STAR_HIGH = 6,  /* and what no matrix can pass */
    RTMX_BEST_MARGIN = 7,  /* where no matrix exists: the greatest margin that one meets */
    RTMX_S_STAR_LOW = 8,   /* these two stand in for s* in a bounded result of a Markov game */
    RTMX_S_STAR_HIGH = 9
} rtmx_level;

/* Numbers that each player has. */
typedef enum {
    RTMX_REWARD = 0, /* at the target, after transfers */
    RTMX_EXCESS = 1,
    RTMX_LAWYER = 2,
    RTMX_WEIGHT = 3, /* in RTMX_PROOF_G_STAR */
    RTMX_FEE = 4,    /* with the option "fees": paid on signing; negative for one who is paid */
    RTMX_FINAL_REWARD = 5 /* the reward less the fee */
} rtmx_amount;

/* The ends of the range that uncertain payoffs allow. */
typedef enum { RTMX_WORST = 0, RTMX_BEST = 1 } rtmx_end;

/* A result that is not approximate has passed the checker. The game must outlive it. */
rtmx_code rtmx_solve(rtmx_result **result, const rtmx_game *game, const rtmx_options *options,
                     rtmx_error *error);

/* Reads a result saved as JSON. Nothing in it is to be trusted until rtmx_verify accepts it. */
rtmx_code rtmx_result_read(rtmx_result **result, const rtmx_game *game, const char *path,
                           rtmx_error *error);

/* The same for a file's bytes. The name stands in messages. */
rtmx_code rtmx_result_parse(rtmx_result **result, const rtmx_game *game, const char *name,
                            const void *bytes, size_t size, rtmx_error *error);

/* RTMX_OK if every claim of the result holds for its game, and RTMX_REJECTED if one does not. */
rtmx_code rtmx_verify(const rtmx_result *result, const rtmx_options *options, rtmx_error *error);

void rtmx_result_free(rtmx_result *result);

/* True if it has passed the checker, in rtmx_solve or in rtmx_verify. */
bool rtmx_result_verified(const rtmx_result *result);

rtmx_status rtmx_result_status(const rtmx_result *result);
rtmx_dilemma rtmx_result_dilemma(const rtmx_result *result);
uint32_t rtmx_result_target(const rtmx_result *result, size_t player);

/* The target in a state of a Markov game. That of the first is also rtmx_result_target. */
uint32_t rtmx_result_policy(const rtmx_result *result, size_t state, size_t player);

/* What is played with no contract, as an action for each player, and whether that is proved to be
 * still an equilibrium after the transfers. Either pointer may be NULL. False if there is none. */
bool rtmx_result_status_quo(uint32_t *profile, bool *survives, const rtmx_result *result);

/* The low (worst) or the high (best) end of the range of s* or g*, for uncertain payoffs. Without a
 * low end the data cannot show that a contract exists, and without a high one none does. */
bool rtmx_result_range(mpq_t value, const rtmx_result *result, rtmx_level level, rtmx_end end);

/* An end of the box around uncertain payoffs, or NULL. It is part of the result: it can be asked
 * for its status, levels, shares and proofs, but not written, verified or freed. */
const rtmx_result *rtmx_result_end(const rtmx_result *result, rtmx_end end);

/* These return false, and leave the value alone, where the number does not exist. */
bool rtmx_result_level(mpq_t value, const rtmx_result *result, rtmx_level level);
bool rtmx_result_amount(mpq_t value, const rtmx_result *result, rtmx_amount amount, size_t player);
bool rtmx_result_share(mpq_t value, const rtmx_result *result, size_t from, size_t to);

/* What the target of a Markov game is worth from a state on, after transfers or before them. */
bool rtmx_result_value(mpq_t value, const rtmx_result *result, bool transferred, size_t state,
                       size_t player);

/* ---- Walks. What a callback is shown lasts until it returns. Return false to cancel. ---- */

/* Consecutive players with one value. A vector lists its runs in order, and leaves out zeros. */
typedef struct {
    size_t first, count;
    mpq_srcptr value;
} rtmx_run;

typedef bool (*rtmx_row_fn)(void *context, size_t from, const rtmx_run *shares, size_t runs);

/* Visits the shares that each player pays, if there is a matrix. */
rtmx_code rtmx_result_rows(const rtmx_result *result, rtmx_row_fn callback, void *context,
                           rtmx_error *error);

typedef enum {
    RTMX_PROOF_G_STAR = 0, /* no matrix keeps more, or none exists */
    RTMX_PROOF_EXCESS = 1, /* at g*, none leaves more excess */
    RTMX_PROOF_KEEP = 2,   /* then none has a greater diagonal */
    RTMX_PROOF_S_STAR = 3,
    RTMX_PROOF_BEST_MARGIN = 4 /* no matrix meets a greater margin */
} rtmx_proof;

/* Later versions may add members at the end. */
typedef struct {
    size_t player;
    mpq_srcptr weight;      /* NULL in the proof of s* */
    const rtmx_run *vector; /* the rewards if the player keeps to the target, less those if not */
    size_t runs;
    const uint32_t *profile; /* what everyone then does; NULL if the deviation is not a profile */
} rtmx_deviation;

typedef bool (*rtmx_deviation_fn)(void *context, const rtmx_deviation *deviation);

/* Visits the deviations of one proof. There are none if the result does not have that proof. */
rtmx_code rtmx_result_deviations(const rtmx_result *result, rtmx_proof which,
                                 rtmx_deviation_fn callback, void *context, rtmx_error *error);

/* The permutations of the players over which a certificate's weights are to be averaged. */
typedef enum {
    RTMX_SYMMETRY_NONE = 0,
    RTMX_SYMMETRY_ROTATION = 1,
    RTMX_SYMMETRY_GROUPS = 2 /* of the players who have the same target action */
} rtmx_symmetry;

rtmx_symmetry rtmx_result_symmetry(const rtmx_result *result);

/* ---- Reports. Each writes what the command writes, in the option "format". ---- */

rtmx_code rtmx_result_write(FILE *out, const rtmx_result *result, const rtmx_options *options,
                            rtmx_error *error);
rtmx_code rtmx_convert(FILE *out, const rtmx_game *game, const rtmx_options *options,
                       rtmx_error *error);

/* What rtmx_result_write writes, as a string for rtmx_text_free. */
rtmx_code rtmx_result_text(char **text, const rtmx_result *result, const rtmx_options *options,
                           rtmx_error *error);

/* Writes the role of each column of a file, and the ways to read it, best first. It fails only if
 * there is none. */
rtmx_code rtmx_inspect(FILE *out, const char *path, const rtmx_options *options, rtmx_error *error);

/* From here on, an output that is not wanted may be NULL. In the next four, so may the stream. */

rtmx_code rtmx_classify(FILE *out, rtmx_dilemma *dilemma, const rtmx_game *game,
                        const rtmx_options *options, rtmx_error *error);

/* `shares` is the first of players * players adjacent numbers, row by row. If it is NULL, the
 * options "exchange" and "matrix" give one, and failing those the game is solved. *after is a new
 * payoff table or Markov game, or NULL if no matrix resolves the game. */
rtmx_code rtmx_apply(FILE *out, bool *resolved, rtmx_game **after, const rtmx_game *game,
                     mpq_srcptr shares, const rtmx_options *options, rtmx_error *error);

rtmx_code rtmx_formulas(FILE *out, size_t *mismatches, const rtmx_options *options,
                        rtmx_error *error);

/* Reads the game (as rtmx_game_read does) with the options that the result records, reads the
 * result, and verifies it. */
rtmx_code rtmx_verify_files(FILE *out, const char *game_path, const char *result_path,
                            const rtmx_options *options, rtmx_error *error);

/* Draws the matrix that rtmx_apply would use, or the game before and after it. */
rtmx_code rtmx_plot(FILE *out, bool *resolved, const rtmx_game *game, const rtmx_options *options,
                    rtmx_error *error);

/* Solves each file, and writes a row or a whole JSON result for each. A file that fails gets a row
 * too, and is counted in *failed; one that no matrix resolves is counted in *infeasible. A fault
 * in rtmx is not counted, but is returned once all the rows are written. */
rtmx_code rtmx_solve_files(FILE *out, size_t *infeasible, size_t *failed, const char *const *paths,
                           size_t count, const rtmx_options *options, rtmx_error *error);

/* Solves a game (named as for rtmx_game_read) at each point of the ranges in the options, and
 * writes a row for each. Points are counted as files are above. */
rtmx_code rtmx_sweep(FILE *out, size_t *infeasible, size_t *failed, const char *path,
                     const rtmx_options *options, rtmx_error *error);

/* ---- Formulas in a parameter ---- */

typedef struct rtmx_derivation rtmx_derivation;

/* Finds s* and g* of a game (named as for rtmx_game_read) as piecewise rational functions of the
 * parameter in the option "vary". They have passed the checker on the whole of its range. */
rtmx_code rtmx_derive(rtmx_derivation **derived, const char *path, const rtmx_options *options,
                      rtmx_error *error);
void rtmx_derivation_free(rtmx_derivation *derived);

/* RTMX_S_STAR or RTMX_G_STAR where the parameter is x. False, with the value left alone, where the
 * level does not exist or x is not inside the range. */
bool rtmx_derivation_level(mpq_t value, const rtmx_derivation *derived, rtmx_level level,
                           const mpq_t x);

/* Writes what the command writes, in the option "format". rtmx_verify_files checks the JSON. */
rtmx_code rtmx_derivation_write(FILE *out, const rtmx_derivation *derived,
                                const rtmx_options *options, rtmx_error *error);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
