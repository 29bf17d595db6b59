/* A table as rtmx writes it: "X" for each player, and then "X payoff". Its names may look like
 * anything, even tuples or another format, so its header is known before any of those is tried. */
#include <string.h>

#include "base/memory.h"
#include "format/cell/widths.h"
#include "format/detect/dialect.h"
#include "format/detect/propose.h"
#include "format/table/plays.h"
#include "format/table/tables.h"

static bool open_sheet(sheet *s, source *from) {
    return sheet_open_csv(s, from) && s->used == s->header->width && owners_are_as_written(s);
}

static fit test_written(input *in) {
    const source *whole = in->source;
    const char *end = memchr(whole->data, '\n', whole->size);
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        if (input_options(in)->given[id] && id != OPTION_INPUT && id != OPTION_SNAP &&
            !(BIT(id) & (TABLE_OPTIONS | COMMON_OPTIONS)))
            return FIT_NO;
    const size_t length = end ? (size_t)(end - whole->data) : 0;
    if (length < strlen(" payoff") || end + 1 == input_end(in) ||
        (memcmp(end - 2, "ff", 2) != 0 && memcmp(end - 2, "f\"", 2) != 0) ||
        memchr(whole->data, '\0', length))
        return FIT_NO;
    source header = source_of_bytes(whole->t, whole->name, whole->data, length);
    sheet s;
    const bool fits = open_sheet(&s, &header);
    sheet_clear(&s);
    source_close(&header);
    return fits ? FIT_SHOWN : FIT_NO;
}

/* Only the payoffs, since names stay as they are. */
static void tighten_payoffs(const sheet *s) {
    for (const sheet_row *row = s->rows + 1; row < s->rows + s->count; row++)
        for (size_t c = s->used / 2; c < row->width; c++) {
            char *cell = s->cells[row->first + c];
            if (strpbrk(cell, " +\\"))
                widths_tighten(cell);
        }
}

static bool read_written(input *in, rtmx_game **game) {
    source *from = in->source;
    sheet *s = &in->rows;
    if (!source_decode(from) || !open_sheet(s, from) || s->count < 2)
        return source_refuse(from, 1,
                             "this header has no table below it; check that the file is whole");
    const size_t n = s->used / 2;
    const plays all = {.s = s,
                       .episodes = s->count - 1,
                       .players = n,
                       .paid = n,
                       .action = s->columns,
                       .payoff = s->columns + n};
    if (!sheet_fits_header(s))
        return false;
    tighten_payoffs(s);
    sheet_find_decimal(s, &(column_list){s->columns + n, n});
    char **names = mem_new(n, sizeof *names);
    for (size_t i = 0; i < n; i++)
        names[i] = mem_string(sheet_heading(s, i));
    source_account(from, "CSV of %zu row%s, with each player's action and then each one's payoff",
                   all.episodes, text_plural(all.episodes));
    return plays_game(&all, names, game);
}

const game_format WRITTEN_FORMAT = {.what = "a table of profiles",
                                    .layer = LAYER_BYTES,
                                    .input = INPUT_PROFILES,
                                    .borrows_word = true,
                                    .allowed_by = BIT(INPUT_CSV),
                                    .takes = TABLE_OPTIONS,
                                    .test = test_written,
                                    .read = read_written};
