/* The options that a command takes: those that the library lists, and a few of its own. */
#include <string.h>

#include "cli.h"

/* A later value of one option takes the place of an earlier. */
static void remember_input(invocation *call, const char *option, const char *path) {
    size_t k = 0;
    while (k < call->input_count && strcmp(call->inputs[k].option, option) != 0)
        k++;
    call->inputs[k] = (named_file){option, path};
    call->input_count += k == call->input_count;
}

static bool set_in_library(invocation *call, const rtmx_option *about, const char *value) {
    if (strcmp(about->name, "format") == 0)
        call->format = value;
    call->has_tolerance |= strcmp(about->name, "within") == 0;
    if (about->type == RTMX_OPTION_PATH)
        remember_input(call, about->name, value);
    return rtmx_options_set(call->options, about->name, value, &call->error) == RTMX_OK;
}

static void set_batch(invocation *call, const char *value) {
    call->batch = value != NULL;
}

static void set_output(invocation *call, const char *value) {
    call->output = value;
}

static void set_quiet(invocation *call, const char *value) {
    call->quiet = value != NULL;
}

static const char OUTPUT[] = "The output";

static const struct {
    const char *command; /* the one that takes it, or NULL for all */
    cli_option option;
} OWN[] = {
    {NULL,
     {{.flag = "--quiet",
       .type = RTMX_OPTION_FLAG,
       .topic = OUTPUT,
       .help = "no notes and no progress"},
      set_quiet}},
    {NULL,
     {{.flag = "-o",
       .type = RTMX_OPTION_PATH,
       .argument = "FILE",
       .topic = OUTPUT,
       .help = "write to a file, whole or not at all"},
      set_output}},
    {"solve",
     {{.flag = "--batch",
       .type = RTMX_OPTION_FLAG,
       .topic = OUTPUT,
       .help = "write a row for a single file, as for many"},
      set_batch}},
};

bool cli_option_at(cli_option *option, const command *chosen, size_t index) {
    const char *name = chosen ? chosen->name : NULL;
    *option = (cli_option){0};
    if (rtmx_option_at(&option->about, name, index))
        return true;
    for (size_t k = 0; rtmx_option_at(&option->about, name, k); k++)
        index--;
    for (size_t k = 0; k < sizeof OWN / sizeof *OWN; k++) {
        const bool taken = !name || !OWN[k].command || strcmp(OWN[k].command, name) == 0;
        if (taken && index-- == 0) {
            *option = OWN[k].option;
            return true;
        }
    }
    return false;
}

bool cli_option_set(invocation *call, const cli_option *option, const char *value) {
    if (!option->set)
        return set_in_library(call, &option->about, value);
    option->set(call, value);
    return true;
}
