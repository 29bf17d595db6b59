#include "format/write/write.h"

#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

bool write_format_among(task *t, format_choice *format, format_choice usual, uint64_t mask,
                        const char *writer) {
    *format = t->options->format == FORMAT_NONE ? usual : t->options->format;
    if (mask & BIT(*format))
        return true;
    text_buffer allowed = {0};
    for (int32_t k = 0; mask >> k; k++)
        if (mask & BIT(k))
            text_printf(&allowed, "%s%s", allowed.length ? "|" : "", option_word(OPTION_FORMAT, k));
    task_refuse(t, "%s cannot write %s; use --format %s", writer,
                option_word(OPTION_FORMAT, *format), allowed.data);
    mem_free(allowed.data);
    return false;
}

bool write_format(task *t, format_choice *format, const char *command) {
    const rtmx_option declared = option_describe(OPTION_FORMAT, command);
    const char *all = option_words(OPTION_FORMAT);
    size_t count = 0;
    char **words = text_split(&count, declared.words, "|");
    uint64_t mask = 0;
    for (size_t k = 0; k < count; k++)
        mask |= BIT(text_choice(words[k], all));
    mem_free_strings(words, count);
    return write_format_among(t, format, (format_choice)text_choice(declared.preset, all), mask,
                              command);
}

bool write_begin(task *t) {
    task_enter(t, PHASE_WRITE);
    return task_tick(t, -1);
}

bool write_finish(task *t, FILE *out) {
    if (!out || (fflush(out) == 0 && !ferror(out)))
        return task_ok(t);
    char reason[128] = "unknown error";
    (void)strerror_r(errno, reason, sizeof reason);
    return task_fail(t, RTMX_WRITE_FAILED, "the output could not be written: %s", reason);
}

uint32_t write_places(const task *t, uint32_t usual) {
    return t->options->digits ? t->options->digits : usual;
}

char *write_decimal(const task *t, const mpq_t value) {
    const uint32_t places = t->options->digits;
    return places ? number_fixed(value, places) : number_decimal(value);
}

static void spool_json_character(spool *s, const char **text) {
    uint32_t code = 0;
    const size_t size = text_decode(&code, *text, 4);
    if (!size || text_is_control(code)) {
        char escape[16];
        snprintf(escape, sizeof escape, "\\u%04x", (unsigned)code);
        spool_text(s, escape);
    } else {
        spool_text(s, code == '"' || code == '\\' ? "\\" : "");
        spool_bytes(s, *text, size);
    }
    *text += GREATER(size, 1);
}

static void spool_json_string(spool *s, const char *text) {
    spool_text(s, "\"");
    while (*text)
        if (*text >= ' ' && *text <= '~' && *text != '"' && *text != '\\')
            spool_bytes(s, text++, 1);
        else
            spool_json_character(s, &text);
    spool_text(s, "\"");
}

void write_json_string(FILE *out, const char *text) {
    spool s;
    spool_begin(&s, out);
    if (text)
        spool_json_string(&s, text);
    else
        spool_text(&s, "null");
    spool_flush(&s);
}

void write_json_strings(FILE *out, char *const *texts, size_t count) {
    fputc('[', out);
    for (size_t k = 0; k < count; k++) {
        fputs(k ? ", " : "", out);
        write_json_string(out, texts[k]);
    }
    fputc(']', out);
}

void write_json_arguments(FILE *out, const argument_list *list) {
    size_t count = 0;
    char **words = arguments_words(&count, list);
    write_json_strings(out, words, count);
    mem_free_strings(words, count);
}

void write_json_account(FILE *out, const game_account *account) {
    fputs(", \"reading\": ", out);
    write_json_string(out, account->words);
    fputs(", \"assumed\": ", out);
    write_json_strings(out, account->assumed, account->count);
}

void write_json_reading(FILE *out, const rtmx_game *game) {
    write_json_account(out, game ? &game->account : &(game_account){0});
    fputs(game && game->pins ? ", \"read_with\": " : ", \"read_with\": null", out);
    if (!game || !game->pins)
        return;
    argument_list all = arguments_given(game->origin);
    arguments_add(&all, game->pins);
    write_json_arguments(out, &all);
    arguments_clear(&all);
}

/* Those of the actions in a profile, or of the players if that is NULL. */
static void write_json_names(FILE *out, const rtmx_game *game, const uint32_t *profile) {
    name_buffer buffer;
    spool s;
    spool_begin(&s, out);
    spool_text(&s, "[");
    for (size_t i = 0; i < game->players; i++) {
        spool_comma(&s, i > 0);
        spool_json_string(&s, profile ? game_action(&buffer, game, i, profile[i])
                                      : game_player(&buffer, game, i));
    }
    spool_text(&s, "]");
    spool_flush(&s);
}

void write_json_players(FILE *out, const rtmx_game *game) {
    write_json_names(out, game, NULL);
    if (writer_of(game).names)
        writer_of(game).names(out, game);
}

void write_json_profile(FILE *out, const rtmx_game *game, const uint32_t *profile) {
    write_json_names(out, game, profile);
}

void write_json_title(FILE *out, const rtmx_game *game) {
    if (!game->title || !*game->title)
        return;
    fputs("\"title\": ", out);
    write_json_string(out, game->title);
    fputs(", ", out);
}

void spool_json_next(spool *s, number_speller *speller, const mpq_t value) {
    spool_text(s, "\"");
    if (!speller->places && number_is_short(value)) {
        s->used = (size_t)(number_put_short(spool_room(s, NUMBER_SHORT_BYTES), value) - s->bytes);
    } else {
        if (!speller->text || !mpq_equal(value, speller->last)) {
            mem_free(speller->text);
            speller->text =
                speller->places ? number_fixed(value, speller->places) : number_fraction(value);
        }
        speller->last = value;
        spool_text(s, speller->text);
    }
    spool_text(s, "\"");
}

void spool_json_number(spool *s, const mpq_t value, uint32_t places) {
    number_speller speller = {.places = places};
    spool_json_next(s, &speller, value);
    mem_free(speller.text);
}

void write_json_numbers(FILE *out, mpq_t *values, size_t count, uint32_t places) {
    if (!values) {
        fputs("null", out);
        return;
    }
    number_speller speller = {.places = places};
    spool s;
    spool_begin(&s, out);
    spool_text(&s, "[");
    for (size_t i = 0; i < count; i++) {
        spool_comma(&s, i > 0);
        spool_json_next(&s, &speller, values[i]);
    }
    spool_text(&s, "]");
    spool_flush(&s);
    mem_free(speller.text);
}

/* Writes the text with its controls spelled out, and with each of `special` replaced. */
static void write_escaped(FILE *out, const char *text, const char *special,
                          const char *const *replacements) {
    char *printable = text_printable(text);
    for (const char *at = printable; *at;) {
        const size_t plain = strcspn(at, special);
        fwrite(at, 1, plain, out);
        at += plain;
        if (*at)
            fputs(replacements[strchr(special, *at++) - special], out);
    }
    mem_free(printable);
}

void write_csv_text(FILE *out, const char *text) {
    const char first = text[strspn(text, "' ")];
    const bool formula = first && strchr("=+-@", first) &&
                         number_parse(NULL, text, strlen(text), SIZE_MAX) != NUMBER_OK;
    const bool quoted = strpbrk(text, ",;\"#") || (*text && strchr("%/([{ ", *text));
    fputs(quoted ? "\"" : "", out);
    fputs(formula ? "'" : "", out);
    write_escaped(out, text, "\"", (const char *const[]){"\"\""});
    fputs(quoted ? "\"" : "", out);
}

void write_xml_text(FILE *out, const char *text) {
    write_escaped(out, text, "<>&\"'",
                  (const char *const[]){"&lt;", "&gt;", "&amp;", "&quot;", "&apos;"});
}

void write_dot_text(FILE *out, const char *text) {
    write_escaped(out, text, "\"\\&", (const char *const[]){"\\\"", "\\\\", "&amp;"});
}

void write_nfg_string(FILE *out, const char *text) {
    fputc('"', out);
    write_escaped(out, text, "\"\\", (const char *const[]){"\\\"", "\\\\"});
    fputc('"', out);
}
