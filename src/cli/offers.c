#include <stdlib.h>
#include <string.h>

#include "cli.h"

/* In quotes if a shell needs them. A control character could not be pasted, so it shows as a
 * question mark. */
static void write_word(FILE *out, const char *word) {
    const char *safe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.,/+-=:";
    const char *quote = *word && !word[strspn(word, safe)] ? "" : "'";
    char plain[4096];
    plain_text(plain, sizeof plain, word);
    fprintf(out, " %s", quote);
    for (const char *at = plain; *at; at++)
        fprintf(out, "%s%c", *at == '\'' ? "'\\'" : "", *at);
    fputs(quote, out);
}

/* The options go before any "--", and after the user's, which they may replace. */
static void keep_offer(void *context, const char *options, const char *summary) {
    invocation *call = context;
    if (!call->offers && !(call->offers = open_memstream(&call->offered, &call->offered_size)))
        return;
    int k = 0;
    fputs("  rtmx", call->offers);
    for (; k < call->word_count && strcmp(call->words[k], "--") != 0; k++)
        write_word(call->offers, call->words[k]);
    fprintf(call->offers, " %s", options);
    for (; k < call->word_count; k++)
        write_word(call->offers, call->words[k]);
    fprintf(call->offers, "\n      # %s\n", summary);
}

void offers_watch(invocation *call, int count, char **words) {
    call->words = words;
    call->word_count = count;
    rtmx_options_on_offer(call->options, keep_offer, call);
}

void offers_say(invocation *call) {
    if (call->offers && fclose(call->offers) == 0 && call->error.code == RTMX_BAD_INPUT)
        fputs(call->offered, stderr);
    free(call->offered);
}
