/* What a format must provide.
 *
 * One that announces itself, such as .nfg, has a test of its first bytes or of one line. A layout
 * of rows and columns has a proposer, which gives the roles of the columns and changes nothing
 * else. Either has a reader, which guesses nothing, and starts the account with the name of the
 * format. */
#ifndef RTMX_FORMAT_DETECT_READER_H
#define RTMX_FORMAT_DETECT_READER_H

#include "format/detect/reading.h"
#include "format/input/scan.h"
#include "model/game.h"

/* How well the content fits a format. */
typedef enum {
    FIT_NO,
    FIT_ALLOWED,  /* it parses, but makes too little sense to be offered */
    FIT_POSSIBLE, /* it is offered, but takes an option or an extension to choose it */
    FIT_ASSUMED,  /* it has this shape, and is read so unless another is shown or asked for */
    FIT_SHOWN,    /* its own words show it */
    FIT_TOLD      /* the user has named its columns, or it has parts that no other reading uses */
} fit;

/* How far the input is taken apart before a format is tried. The layers are tried in this order. */
typedef enum {
    LAYER_BYTES,
    LAYER_LINE, /* decoded, and tested at each line that could follow a title or comments */
    LAYER_SHEET /* split into rows and cells, with its header found */
} input_layer;

/* Every format and generator takes these. What they mean for a game is judged once it is read. */
#define COMMON_OPTIONS (BIT(OPTION_CONFIDENCE) | BIT(OPTION_TOLERANCE) | BIT(OPTION_GUESS))

/* Those of every format that gives the payoffs of a table. */
#define TABLE_OPTIONS (BIT(OPTION_SYMMETRIC) | BIT(OPTION_COSTS))

/* The options that ask for a network, and those that any network takes. */
#define GRAPH_PICKS                                                                                \
    (BIT(OPTION_BASE) | BIT(OPTION_C) | BIT(OPTION_D) | BIT(OPTION_DIRECTED) |                     \
     BIT(OPTION_UNDIRECTED))
#define GRAPH_OPTIONS (GRAPH_PICKS | BIT(OPTION_REPEATS))

typedef struct {
    source *source;
    const char *start; /* LAYER_LINE: the line, past its indentation */
    sheet rows;        /* LAYER_SHEET; a reader may clear it to make room for the game */
    const reading *chosen;
} input;

typedef struct {
    const char *what; /* "an edge list" */
    input_layer layer;
    input_choice input;  /* its word for --input, or INPUT_NONE */
    uint64_t allowed_by; /* other words that do not rule it out */
    bool borrows_word;   /* a format of a later layer has the same word, and is asked for by it */
    const char *extensions; /* "edges|edgelist", or NULL */
    uint64_t takes;         /* the options that mean something for it */
    uint64_t picks;         /* those that ask for it, among the formats that are possible */

    /* It has one of these two. A file with a fault in it still fits, so that the fault can be
     * named. An error is kept, with its offers, as what stands in the way of this format. */
    fit (*test)(input *in);
    fit (*propose)(reading *r, const sheet *s);

    /* If the options ask for a format with a test, this is called even though that failed. A game
     * that it leaves behind after a failure is freed for it, and a table is finished for it. */
    bool (*read)(input *in, rtmx_game **game);
} game_format;

static inline const rtmx_options *input_options(const input *in) {
    return in->source->t->options;
}

static inline const char *input_end(const input *in) {
    return in->source->data + in->source->size;
}

/* ---- reader.c ---- */

/* Whether the word stands anywhere from the line in hand on. */
bool input_mentions(const input *in, const char *word);

/* For a reader, at the line where the format was recognised. */
scanner scan_input(const input *in);

/* The same for a test. It does not count the lines above. */
scanner scan_peek(const input *in);

#endif
