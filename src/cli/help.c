/* The help. completion.bash reads the commands, the options and their words from it. */
#include <string.h>

#include "cli.h"

enum { HELP_COLUMN = 30, LINE_WIDTH = 80 };

void help_overview(FILE *out) {
    fputs("rtmx finds, exactly and with a proof, how much of their own reward the players\n"
          "of a social dilemma can keep while cooperation becomes dominant.\n\n"
          "Usage: rtmx COMMAND [OPTION...]\n\n",
          out);
    for (const command *c = COMMANDS; c->name; c++)
        fprintf(out, "  %-8s %-17s %s\n", c->name, c->arguments, c->summary);
    fprintf(out,
            "\nGAME is a file (a payoff table, a log, a Schelling diagram, a network or a\n"
            "Markov game; see man 5 rtmx), - for standard input, or a generator such as\n"
            "--game cyclical -n 5.\n\n"
            "Example:\n  %s\n\n"
            "Exit status: 0 an answer, 1 the answer is no, 2 bad usage or input, 3 out of\n"
            "memory or the output failed, 4 a fault in rtmx.\n\n"
            "See rtmx COMMAND --help, rtmx --version, and the manual: man rtmx.\n",
            COMMANDS[0].example);
}

/* The right-hand column of one option. */
typedef struct {
    FILE *out;
    size_t used; /* of the line */
} column;

/* Adds a piece that is never broken: the first `length` bytes of the text, between two marks. */
static void add_piece(column *c, const char *before, const char *text, size_t length,
                      const char *after) {
    const size_t width = strlen(before) + length + strlen(after);
    if (c->used + 1 + width > LINE_WIDTH) {
        fputc('\n', c->out);
        c->used = 0;
    }
    const size_t gap = c->used < HELP_COLUMN ? HELP_COLUMN - c->used : 1;
    fprintf(c->out, "%*s%s%.*s%s", (int)gap, "", before, (int)length, text, after);
    c->used += gap + width;
}

static void add_prose(column *c, const char *text) {
    for (size_t length = 0; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, " ");
        add_piece(c, "", text, length, "");
    }
}

/* As in [pd, chicken, stag-hunt]. */
static void add_words(column *c, const char *words) {
    size_t length = 0;
    for (const char *word = words; *word; word += length + (word[length] != '\0')) {
        length = strcspn(word, "|");
        add_piece(c, word == words ? "[" : "", word, length, word[length] ? "," : "]");
    }
}

static void add_range(column *c, const rtmx_option *option) {
    char range[32];
    snprintf(range, sizeof range, "%u to %u", (unsigned)option->least, (unsigned)option->most);
    add_piece(c, "(", range, strlen(range), ")");
}

static void add_default(column *c, const rtmx_option *option) {
    char prose[256];
    if (option->preset) {
        add_piece(c, "(default ", option->preset, strlen(option->preset), ")");
    } else if (option->otherwise) {
        snprintf(prose, sizeof prose, "(default: %s)", option->otherwise);
        add_prose(c, prose);
    }
}

static void help_option(FILE *out, const rtmx_option *option) {
    const char *value = option->argument ? option->argument : option->words ? option->words : "";
    fprintf(out, "  %s %s", option->flag, value);
    column c = {out, strlen(option->flag) + strlen(value) + 3};
    add_prose(&c, option->help);
    if (option->argument && option->words)
        add_words(&c, option->words);
    if (option->type == RTMX_OPTION_COUNT)
        add_range(&c, option);
    add_default(&c, option);
    fputc('\n', out);
}

/* Lists either the options that state the question, or all the others. */
static void help_options(FILE *out, const command *chosen, bool question) {
    const char *topic = "";
    cli_option option;
    for (size_t k = 0; cli_option_at(&option, chosen, k); k++) {
        if ((strcmp(option.about.topic, "The question") == 0) != question)
            continue;
        if (strcmp(option.about.topic, topic) != 0)
            fprintf(out, "\n%s:\n", option.about.topic);
        topic = option.about.topic;
        help_option(out, &option.about);
    }
}

void help_command(FILE *out, const command *chosen) {
    fprintf(out, "rtmx %s: %s.\n\nUsage: rtmx %s %s%s[OPTION...]\n\nExample:\n  %s\n", chosen->name,
            chosen->summary, chosen->name, chosen->arguments, *chosen->arguments ? " " : "",
            chosen->example);
    help_options(out, chosen, true);
    help_options(out, chosen, false);
    fputs("\nNumbers such as 3, -0.25, 1e-3 and 3/11 are all exact. See also: man rtmx.\n", out);
}
