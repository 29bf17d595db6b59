/* Gambit's payoff format. Names are written as they are, so that rtmx reads back the same game, but
 * Gambit is stricter, and a note says which of them it would reject. */
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "format/write/write.h"

typedef struct {
    FILE *out;
    key_index taken; /* in the list that is being written */
    size_t faults;
    char *first_fault;
} label_writer;

/* Gambit takes any quotation mark after a backslash as part of the string. */
static const char *string_fault(const char *text) {
    return *text && text[strlen(text) - 1] == '\\' ? "ends in a backslash" : NULL;
}

static const char *label_fault(const char *label, const key_index *taken) {
    const size_t length = strlen(label);
    for (size_t k = 0; k < length; k++)
        if ((uint8_t)label[k] > '~')
            return "is not ASCII";
    if (length == 0)
        return "is empty";
    if (label[0] == ' ' || label[length - 1] == ' ')
        return "starts or ends with a space";
    if (strstr(label, "  "))
        return "has two spaces in a row";
    return index_has(taken, label, length) ? "is used twice" : string_fault(label);
}

static void count_fault(label_writer *w, const char *text, const char *fault) {
    if (!fault || w->faults++)
        return;
    char *shown = text_label(text, 40);
    w->first_fault = text_format("'%s' %s", shown, fault);
    mem_free(shown);
}

static void write_label(label_writer *w, const char *name) {
    char *label = text_printable(name);
    count_fault(w, label, label_fault(label, &w->taken));
    index_add(&w->taken, label, strlen(label));
    mem_free(label);
    fputc(' ', w->out);
    write_nfg_string(w->out, name);
}

static void end_list(label_writer *w) {
    fputs(" }", w->out);
    index_clear(&w->taken);
}

static void write_names(label_writer *w, const rtmx_game *game) {
    name_buffer buffer;
    const char *title = game->title ? game->title : "";
    count_fault(w, title, string_fault(title));
    write_nfg_string(w->out, title);
    fputs(" {", w->out);
    for (size_t i = 0; i < game->players; i++)
        write_label(w, game_player(&buffer, game, i));
    end_list(w);
    fputs("\n{", w->out);
    for (size_t i = 0; i < game->players; i++) {
        fputs(" {", w->out);
        for (uint32_t a = 0; a < rtmx_game_actions(game, i); a++)
            write_label(w, game_action(&buffer, game, i, a));
        end_list(w);
    }
    fputs(" }\n", w->out);
}

void write_nfg(task *t, FILE *out, const rtmx_game *game) {
    label_writer w = {.out = out};
    fputs("NFG 1 R ", out);
    write_names(&w, game);
    fputs("\"\"\n\n", out);
    for (profile_walk walk = {.t = t, .out = out, .game = game, .first_fastest = true};
         profile_walk_next(&walk);)
        profile_walk_write(&walk, ' ');
    if (w.faults)
        task_note(t, "Gambit would reject this file: the label %s (%zu in all to rename for it)",
                  w.first_fault, w.faults);
    mem_free(w.first_fault);
}
