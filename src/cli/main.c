#include <stdlib.h>
#include <string.h>

#include "cli.h"

static const command *find_command(const char *name) {
    const command *c = COMMANDS;
    while (c->name && strcmp(c->name, name) != 0)
        c++;
    return c->name ? c : NULL;
}

static bool is_either(const char *word, const char *one, const char *other) {
    return strcmp(word, one) == 0 || strcmp(word, other) == 0;
}

/* False if the answer is no. */
static bool dispatch(invocation *call, int count, char **words) {
    const command *chosen = find_command(words[1]);
    if (is_either(words[1], "--version", "version")) {
        printf("rtmx %s\n", rtmx_version());
    } else if (is_either(words[1], "--help", "-h") || strcmp(words[1], "help") == 0) {
        if (count > 2 && find_command(words[2]))
            help_command(stdout, find_command(words[2]));
        else
            help_overview(stdout);
    } else if (!chosen) {
        refuse(call, RTMX_BAD_INPUT, "'", words[1],
               "' is not a command; try rtmx solve GAME, or see rtmx --help");
    } else {
        const arguments_outcome outcome = arguments_read(call, chosen, count - 2, words + 2);
        if (outcome == ARGUMENTS_HELP)
            help_command(stdout, chosen);
        if (outcome != ARGUMENTS_GOOD)
            return true;
        process_watch(call);
        offers_watch(call, count - 1, words + 1);
        const bool yes = output_open(call) && chosen->run(call);
        output_close(call, call->error.code == RTMX_OK);
        process_end();
        return yes;
    }
    return true;
}

int main(int count, char **words) {
    if (count < 2) {
        help_overview(stderr);
        return EXIT_BAD_INPUT;
    }
    process_start();
    invocation call = {.options = rtmx_options_new(),
                       .paths = calloc((size_t)count, sizeof *call.paths),
                       .inputs = calloc((size_t)count, sizeof *call.inputs)};
    const bool ready = call.paths && call.inputs;
    const bool yes = ready && dispatch(&call, count, words);
    if (!ready)
        refuse(&call, RTMX_NO_MEMORY, "out of memory", "", "");
    if (call.error.code == RTMX_OK && fflush(stdout) != 0)
        refuse(&call, RTMX_WRITE_FAILED, "the output could not be written", "", "");
    if (call.error.code != RTMX_OK)
        process_say(call.error.message);
    offers_say(&call);
    rtmx_options_free(call.options);
    free(call.paths);
    free(call.inputs);
    switch (call.error.code) {
    case RTMX_OK:
        return call.some_failed ? EXIT_BAD_INPUT : yes ? EXIT_YES : EXIT_NO;
    case RTMX_REJECTED:
        return EXIT_NO;
    case RTMX_BAD_INPUT:
        return EXIT_BAD_INPUT;
    case RTMX_INTERNAL:
        return EXIT_FAULT;
    default:
        return EXIT_RESOURCES;
    }
}
