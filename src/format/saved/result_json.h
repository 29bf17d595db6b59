/* Results as JSON. rtmx(5) specifies the format, which every later release must still read. */
#ifndef RTMX_FORMAT_SAVED_RESULT_JSON_H
#define RTMX_FORMAT_SAVED_RESULT_JSON_H

#include "format/input/json.h"
#include "format/write/spool.h"
#include "model/result.h"

enum { RESULT_SCHEMA = 1 };

extern const char *const STATUS_WORDS[4];
extern const char *const DILEMMA_WORDS[4];  /* the first is NULL */
extern const char *const STANDING_WORDS[4]; /* likewise */
extern const char *const LEVEL_KEYS[ALL_LEVELS];
extern const char *const BOUND_KEYS[ALL_BOUNDS];
extern const char *const S_BOUND_KEYS[ALL_BOUNDS];
extern const char *const END_KEYS[ALL_ENDS];
extern const char *const RANGE_KEYS[ALL_ENDS];
extern const char *const AMOUNT_KEYS[ALL_AMOUNTS]; /* NULL for RTMX_WEIGHT */
extern const char *const PROOF_KEYS[ALL_PROOFS];
extern const char *const BEST_MARGIN_KEY;
extern const char *const GROUP_KEYS[GROUP_SLOTS];
extern const char *const SYMMETRY_WORDS[3]; /* the first is NULL */

/* One line. `file`, unless it is NULL, is given under that key. */
void result_write_json(task *t, FILE *out, const rtmx_result *result, const char *file);

/* A comma, and the keys of one level. */
void result_write_level(const task *t, FILE *out, rtmx_level which, const optional *level,
                        bool approximate);

/* The same for both bounds on a level. */
void result_write_bounds(FILE *out, const char *const *keys, const optional bounds[ALL_BOUNDS]);

/* A comma, the key "range", and the ends of both levels. The object is left open. */
void result_begin_range(const task *t, FILE *out, const optional level[RANGED_LEVELS][ALL_ENDS],
                        bool approximate);

/* A comma, and the key "options": the question, and those with which the game was read. */
void result_write_options(const task *t, FILE *out, const problem *q);

/* Sets the options for reading the game that the result records, unless the user has given any.
 * `pins` receives those of its "read_with" in that case, and is to be cleared. */
bool result_recall_options(source *s, rtmx_options *options, argument_list *pins, const json *root,
                           bool generated);

/* A file that is not a result is bad input. One that makes no sense for the game is rejected. */
bool result_read_json(source *s, rtmx_result **result, const rtmx_game *game, const json *root);

/* NULL if there are none. The matrix may borrow the target. */
matrix *result_read_transfers(source *s, const json *root, uint32_t players,
                              const uint32_t *target);

#define result_reject_at(s, value, ...)                                                            \
    task_fail_at((s)->t, RTMX_REJECTED, (s)->name, source_line((s), (value)->text), __VA_ARGS__)

/* A key that must be there, with a value of this type. NULL after an error. */
const json *result_need(source *s, const json *object, const char *key, json_type type);

/* Turns a number from 1 to `count` into an index. A NULL value is an error that has been recorded.
 */
bool result_read_index(source *s, uint32_t *index, const json *value, uint32_t count);

/* Likewise, an exact number. */
bool result_read_number(source *s, mpq_t number, const json *value);

/* Sets one option from the recorded ones, unless it is already set. */
bool result_recall(source *s, rtmx_options *options, const json *recorded, option_id id);

/* ---- result_names.c ---- */

bool result_has_one_each(source *s, const json *list, uint32_t players, const char *what);
bool result_is_name(const json *value, const char *name);

/* A list of the name of each player's action. */
bool result_read_profile(source *s, uint32_t *profile, const json *names, const rtmx_game *game,
                         const char *key);

/* The same for mem_free, or NULL if the list is absent or wrong. */
uint32_t *result_read_status_quo(source *s, const json *names, const rtmx_game *game);

/* Finds a name among the actions that are offered to a player. A menu with no list has them all. */
bool result_read_action(source *s, uint32_t *action, const json *name, const rtmx_game *game,
                        uint32_t player, menu offered);

/* For mem_free, or NULL after an error. The document's players must be the game's. */
uint32_t *result_read_target(source *s, const json *root, const rtmx_game *game);

/* ---- game_reader.c ---- */

/* What a kind of game reads in its own way. The last two may be NULL. */
typedef struct game_reader {
    /* The rest of a deviation whose player has been read. */
    bool (*key)(source *s, deviation *d, const json *object, const rtmx_game *game);
    bool (*target)(source *s, uint32_t *target, const json *root, const rtmx_game *game);
    /* The claims that only this kind of game has. */
    void (*claims)(source *s, rtmx_result *result, const json *root);
    /* The file of the option "policy". For mem_free, or NULL after a failure. */
    uint32_t *(*target_file)(source *s, const rtmx_game *game);
} game_reader;

game_reader reader_of(const rtmx_game *game);

/* It may not be one that the game has. */
bool read_json_deviation(source *s, deviation *d, const json *object, const rtmx_game *game);

#endif
