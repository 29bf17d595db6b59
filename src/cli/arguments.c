#include <string.h>

#include "cli.h"

void plain_text(char *plain, size_t size, const char *word) {
    memset(plain, 0, size);
    for (size_t k = 0; word[k] && k + 1 < size; k++) {
        const uint8_t byte = (uint8_t)word[k];
        const bool control =
            byte < ' ' || byte == 127 || (byte == 0xC2 && (uint8_t)word[k + 1] < 0xA0);
        plain[k] = (char)(control || (byte >= 0x80 && byte < 0xC0 &&
                                      (k == 0 || (uint8_t)plain[k - 1] < 0x80))
                              ? '?'
                              : word[k]);
    }
}

void refuse(invocation *call, rtmx_code code, const char *before, const char *word,
            const char *after) {
    char plain[256];
    plain_text(plain, sizeof plain, word);
    call->error.code = code;
    snprintf(call->error.message, sizeof call->error.message, "%s%s%s", before, plain, after);
}

/* Finds "--name", "--name=value", "-n" or "-n5" among the options of a command, or of any for NULL.
 * Sets *attached to the value if it is there. */
static bool find_option(cli_option *option, const char **attached, const command *chosen,
                        const char *word) {
    for (size_t k = 0; cli_option_at(option, chosen, k); k++) {
        const size_t length = strlen(option->about.flag);
        if (strncmp(word, option->about.flag, length) != 0 ||
            (word[length] && word[length] != '=' && length > 2))
            continue;
        *attached = word[length] ? word + length + (word[length] == '=') : NULL;
        return true;
    }
    return false;
}

static bool bad(invocation *call, const command *chosen, const char *word, const char *fault) {
    char after[160];
    snprintf(after, sizeof after, "%s; see rtmx %s --help", fault, chosen->name);
    refuse(call, RTMX_BAD_INPUT, "", word, after);
    return false;
}

/* Reads the option at words[*at], and moves on to its value if that is the next word. */
static bool read_option(invocation *call, const command *chosen, int count, char **words, int *at) {
    const char *word = words[*at];
    const char *value = NULL;
    cli_option option;
    if (!find_option(&option, &value, NULL, word))
        return bad(call, chosen, word, " is an unknown option");
    const char *flag = option.about.flag;
    if (!find_option(&option, &value, chosen, word))
        return bad(call, chosen, flag, " has no meaning for this command");
    if (option.about.type == RTMX_OPTION_FLAG)
        return value ? bad(call, chosen, flag, " takes no value")
                     : cli_option_set(call, &option, "yes");
    if (!value && ++*at == count)
        return bad(call, chosen, flag, " needs a value");
    return cli_option_set(call, &option, value ? value : words[*at]);
}

static bool check_paths(invocation *call, const command *chosen) {
    if (call->count > chosen->most_paths)
        return bad(call, chosen, call->paths[chosen->most_paths], " is one argument too many");
    if (call->count < chosen->least_paths)
        return bad(call, chosen, chosen->arguments, " must be given");
    return true;
}

arguments_outcome arguments_read(invocation *call, const command *chosen, int count, char **words) {
    bool only_paths = false;
    for (int k = 0; k < count; k++) {
        const char *word = words[k];
        if (only_paths || word[0] != '-' || !word[1])
            call->paths[call->count++] = word;
        else if (strcmp(word, "--") == 0)
            only_paths = true;
        else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0)
            return ARGUMENTS_HELP;
        else if (!read_option(call, chosen, count, words, &k))
            return ARGUMENTS_BAD;
    }
    if (!check_paths(call, chosen))
        return ARGUMENTS_BAD;
    format_from_output(call, chosen);
    return ARGUMENTS_GOOD;
}
