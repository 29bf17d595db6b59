/* A JSON document, as one array of values in the order in which they start. Beyond the standard it
 * accepts comments, a comma before a closing bracket, Python's tuples, bare fractions, and lists
 * with no commas, as NumPy prints them. */
#ifndef RTMX_FORMAT_INPUT_JSON_H
#define RTMX_FORMAT_INPUT_JSON_H

#include "format/input/source.h"

typedef enum {
    JSON_NULL,
    JSON_FALSE,
    JSON_TRUE,
    JSON_NUMBER,
    JSON_STRING,
    JSON_ARRAY,
    JSON_OBJECT
} json_type;

typedef struct {
    const char *text; /* in the source; for a string, just inside its quotes */
    size_t length;    /* of that text, or the number of an array's items or an object's keys */
    uint32_t extent;  /* this value and all inside it; an object's keys and values alternate */
    json_type type;
} json;

/* The root value, for mem_free, or NULL after a failure. */
json *json_parse(source *s, const char *start);

/* The same for a whole file. The source is to be closed even after a failure. */
json *json_open(task *t, source *s, const char *path);

/* The same for a source that is open. */
json *json_read(source *s);

static inline const json *json_next(const json *value) {
    return value + value->extent;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is declared here */
#define JSON_EACH(item, array)                                                                     \
    for (const json *item = (array) + 1; (item) < json_next(array); (item) = json_next(item))
/* NOLINTEND(bugprone-macro-parentheses) */

/* NULL if the key is not there in any case, or if this is NULL or no object. A key that is there
 * twice is an error. */
const json *json_get(source *s, const json *object, const char *key);

static inline bool json_is(const json *value, json_type type) {
    return value && value->type == type;
}

/* Missing, or null. */
static inline bool json_is_absent(const json *value) {
    return !value || value->type == JSON_NULL;
}

static inline bool json_is_scalar(const json *value) {
    return json_is(value, JSON_STRING) || json_is(value, JSON_NUMBER);
}

/* The text of a string or a number, for mem_free. */
char *json_text(const json *value);

/* Adds an object's other keys to the account of the file, as ignored. `used` is as for text_choice.
 */
void json_account_keys(source *s, const json *root, const char *used);

#endif
