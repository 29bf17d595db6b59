/* What the tests share. Games are described as on the command line: "data/chicken.nfg --excess". */
#ifndef RTMX_TEST_SUPPORT_H
#define RTMX_TEST_SUPPORT_H

#include <check.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "model/result.h"
#include "number/number.h"

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED 1
#endif
#endif

/* A sanitizer needs more address space than any cap, and not every system enforces one. */
#if !defined(SANITIZED) && defined(__linux__)
#define CAN_CAP_MEMORY 1
#endif

/* Each file ends with TESTS(name) { ADD(...); }, and main.c lists the names. */
#define TESTS(name) void name##_tests(TCase *cases)
#define ADD(test) tcase_add_test(cases, test)
#define ADD_EACH(test, table) tcase_add_loop_test(cases, test, 0, (int)LENGTH(table))

/* A property test runs once for each seed, and RTMX_EFFORT multiplies the seeds. */
#define ADD_SEEDED(test, seeds) tcase_add_loop_test(cases, test, 0, (seeds)*effort())
int effort(void);
void seed(uint64_t value);
int random_in(int low, int high);

/* A string that lives until the test ends. */
__attribute__((format(printf, 1, 2))) const char *format(const char *pattern, ...);
const char *keep(char *text);
void release_kept(void);

void rational(mpq_t value, const char *text);
const char *spelled(const mpq_t value);

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr((text), (part)), "'%s' is not in: %.900s", (part), (text))

/* ---- The library. Handles also live until the test ends. ---- */

/* Sets *path, unless that is NULL, to the word that is not an option. Notes go to `notes`. */
rtmx_options *options_of(const char *words, const char **path);
const char *notes(void);

rtmx_game *kept_game(rtmx_game *game);
rtmx_game *expanded(const rtmx_game *game);

/* These and refusal_of also test the input for what format/invariants.h lists. */
rtmx_game *game_of(const char *words);
rtmx_game *game_from(const char *text, const char *words);

/* The message with which the bytes are refused. */
const char *refusal_of(const void *bytes, size_t size, const char *words);

rtmx_result *solved(const rtmx_game *game, const char *words);

/* A fraction, or "none". */
const char *level_of(const rtmx_result *result, rtmx_level level);

/* "3/4 1/4; 1/4 3/4" */
const char *shares_of(const rtmx_result *result);
const char *amounts_of(const rtmx_result *result, rtmx_amount amount);

/* Every profile's payoffs, with the last player's action changing fastest: "3 3; 0 4; 4 0; 1 1". */
const char *payoffs_of(const rtmx_game *game);

/* Captures what a library function writes. */
FILE *capture(void);
const char *captured(FILE *stream, size_t *size);
const char *written(const rtmx_result *result, const char *words);
const char *converted(const rtmx_game *game, const char *words, size_t *size);

/* Reads a result back and checks it. */
rtmx_code verdict_on(const rtmx_game *game, const char *json);

/* ---- Random games ---- */

/* Noise on a dilemma of two actions each, or with `wild` anything at all. */
rtmx_game *random_table(int players, bool wild);
const char *random_target(const rtmx_game *game);

/* ---- The command ---- */

typedef struct {
    int status;
    const char *out, *err;
} outcome;

/* Runs shell commands in the test's own folder, which has a link to data/, with rtmx on the path.
 */
__attribute__((format(printf, 1, 2))) outcome shell(const char *pattern, ...);
const char *put_file(const char *name, const void *bytes, size_t size);
const char *file_text(const char *path);

#endif
