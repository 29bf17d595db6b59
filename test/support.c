#include "support.h"

#include <sys/wait.h>
#include <unistd.h>

#include "base/index.h"
#include "format/invariants.h"
#include "format/saved/result_json.h"
#include "game/table/expand.h"

static struct {
    void *thing;
    void (*release)(void *);
} * kept;
static size_t kept_count;
static text_buffer noted;
static char folder[64];
static uint64_t state;

static void *hold(void *thing, void (*release)(void *)) {
    MEM_PUSH(kept, kept_count)->thing = thing;
    kept[kept_count - 1].release = release;
    return thing;
}

static void release_options(void *options) {
    rtmx_options_free(options);
}
static void release_game(void *game) {
    rtmx_game_free(game);
}
static void release_result(void *result) {
    rtmx_result_free(result);
}

void release_kept(void) {
    if (*folder)
        ck_assert_int_eq(system(format("rm -rf %s", folder)), 0);
    for (; kept_count; kept_count--)
        kept[kept_count - 1].release(kept[kept_count - 1].thing);
    mem_free(kept);
    mem_free(text_take(&noted));
    kept = NULL;
    *folder = '\0';
}

const char *keep(char *text) {
    return hold(text, mem_free);
}

const char *format(const char *pattern, ...) {
    text_buffer text = {0};
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&text, pattern, arguments);
    va_end(arguments);
    return keep(text.data);
}

int effort(void) {
    const char *text = getenv("RTMX_EFFORT");
    return text ? (int)strtol(text, NULL, 10) : 1;
}

void seed(uint64_t value) {
    state = value << 32;
}

int random_in(int low, int high) {
    return low + (int)(hash_mix(state++) % (uint64_t)(high - low + 1));
}

void rational(mpq_t value, const char *text) {
    ck_assert_msg(number_parse(value, text, strlen(text), SIZE_MAX) == NUMBER_OK, "%s", text);
}

const char *spelled(const mpq_t value) {
    return keep(number_fraction(value));
}

static void take_note(void *context, const char *text) {
    (void)context;
    text_printf(&noted, "%s\n", text);
}

const char *notes(void) {
    return keep(text_take(&noted));
}

static bool is_flag(const char *name) {
    rtmx_option option;
    for (size_t k = 0; rtmx_option_at(&option, NULL, k); k++)
        if (strcmp(option.name, name) == 0)
            return option.type == RTMX_OPTION_FLAG;
    return false;
}

rtmx_options *options_of(const char *words, const char **path) {
    rtmx_options *options = hold(rtmx_options_new(), release_options);
    rtmx_options_on_note(options, take_note, NULL);
    size_t count = 0;
    char **parts = text_split(&count, words, " ");
    for (size_t k = 0; k < count; k++) {
        const char *name = parts[k] + strspn(parts[k], "-");
        rtmx_error error;
        if (name == parts[k] && *name && path)
            *path = format("%s", name);
        if (name == parts[k])
            continue;
        const bool flag = is_flag(name);
        ck_assert_msg(rtmx_options_set(options, name, flag ? "yes" : parts[++k], &error) == RTMX_OK,
                      "%s", error.message);
    }
    mem_free_strings(parts, count);
    return options;
}

rtmx_game *kept_game(rtmx_game *game) {
    return hold(game, release_game);
}

rtmx_game *game_of(const char *words) {
    const char *path = NULL;
    const rtmx_options *options = options_of(words, &path);
    rtmx_game *game = NULL;
    rtmx_error error;
    ck_assert_msg(rtmx_game_read(&game, path, options, &error) == RTMX_OK, "%s", error.message);
    if (path) {
        size_t size = 0;
        const char *bytes = captured(fopen(path, "rb"), &size);
        expect_invariants(path, bytes, size, words);
    }
    return kept_game(game);
}

rtmx_game *game_from(const char *text, const char *words) {
    rtmx_game *game = NULL;
    rtmx_error error;
    ck_assert_msg(rtmx_game_parse(&game, "in", text, strlen(text), options_of(words, NULL),
                                  &error) == RTMX_OK,
                  "%s\n%.600s", error.message, text);
    expect_invariants("in", text, strlen(text), words);
    return kept_game(game);
}

rtmx_game *expanded(const rtmx_game *game) {
    task t;
    task_begin(&t, NULL);
    rtmx_game *table = NULL;
    ck_assert(game_expand(&t, &table, game, "a test"));
    return kept_game(table);
}

const char *refusal_of(const void *bytes, size_t size, const char *words) {
    rtmx_game *game = NULL;
    rtmx_error error;
    const rtmx_code code =
        rtmx_game_parse(&game, "in", bytes, size, options_of(words, NULL), &error);
    ck_assert_msg(code == RTMX_BAD_INPUT && !game, "not refused: %.*s", (int)LESSER(size, 300),
                  (const char *)bytes);
    expect_invariants("in", bytes, size, words);
    return format("%s", error.message);
}

rtmx_result *solved(const rtmx_game *game, const char *words) {
    rtmx_result *result = NULL;
    rtmx_error error;
    ck_assert_msg(rtmx_solve(&result, game, options_of(words, NULL), &error) == RTMX_OK, "%s: %s",
                  words, error.message);
    return hold(result, release_result);
}

const char *level_of(const rtmx_result *result, rtmx_level level) {
    mpq_t value;
    mpq_init(value);
    const char *text = rtmx_result_level(value, result, level) ? spelled(value) : "none";
    mpq_clear(value);
    return text;
}

const char *shares_of(const rtmx_result *result) {
    const size_t n = result->question.game->players;
    text_buffer text = {0};
    mpq_t share;
    mpq_init(share);
    for (size_t k = 0; k < n * n && rtmx_result_share(share, result, k / n, k % n); k++)
        text_printf(&text, "%s%s", k % n ? " " : k ? "; " : "", spelled(share));
    mpq_clear(share);
    return keep(text_take(&text));
}

const char *amounts_of(const rtmx_result *result, rtmx_amount amount) {
    text_buffer text = {0};
    mpq_t value;
    mpq_init(value);
    for (size_t i = 0;
         i < result->question.game->players && rtmx_result_amount(value, result, amount, i); i++)
        text_printf(&text, "%s%s", i ? " " : "", spelled(value));
    mpq_clear(value);
    return keep(text_take(&text));
}

const char *payoffs_of(const rtmx_game *game) {
    text_buffer text = {0};
    uint32_t profile[64] = {0};
    do {
        mpq_t *payoffs = game_rewards(game, profile);
        for (size_t j = 0; j < game->players; j++)
            text_printf(&text, "%s%s", j ? " " : text.length ? "; " : "", spelled(payoffs[j]));
        mem_free_rationals(payoffs, game->players);
    } while (game_next_profile(profile, game, false));
    return keep(text.data);
}

FILE *capture(void) {
    FILE *stream = tmpfile();
    ck_assert_ptr_nonnull(stream);
    return stream;
}

const char *captured(FILE *stream, size_t *size) {
    text_buffer text = {0};
    char block[4096];
    ck_assert_ptr_nonnull(stream);
    rewind(stream);
    for (size_t got = 0; (got = fread(block, 1, sizeof block, stream));)
        text_add(&text, block, got);
    fclose(stream);
    if (size)
        *size = text.length;
    return keep(text_take(&text));
}

const char *written(const rtmx_result *result, const char *words) {
    FILE *stream = capture();
    ck_assert_int_eq(rtmx_result_write(stream, result, options_of(words, NULL), NULL), RTMX_OK);
    return captured(stream, NULL);
}

const char *converted(const rtmx_game *game, const char *words, size_t *size) {
    FILE *stream = capture();
    ck_assert_int_eq(rtmx_convert(stream, game, options_of(words, NULL), NULL), RTMX_OK);
    return captured(stream, size);
}

rtmx_code verdict_on(const rtmx_game *game, const char *text) {
    task t;
    task_begin(&t, NULL);
    source s = source_of_bytes(&t, "result", text, strlen(text));
    json *root = json_parse(&s, s.data);
    rtmx_result *result = NULL;
    if (root && result_read_json(&s, &result, game, root))
        rtmx_verify(result, NULL, &t.error);
    take_note(NULL, t.error.message);
    rtmx_result_free(result);
    mem_free(root);
    return t.error.code;
}

typedef struct {
    int players, noise, denominator;
    int effect[16][16];
} recipe;

static bool random_payoffs(void *context, mpq_t *payoffs, const uint32_t *profile) {
    const recipe *r = context;
    for (int j = 0; j < r->players; j++) {
        long sum = random_in(-r->noise, r->noise);
        for (int i = 0; i < r->players; i++)
            sum += (long)profile[i] * r->effect[i][j];
        mpq_set_si(payoffs[j], sum, (unsigned long)r->denominator);
    }
    return true;
}

rtmx_game *random_table(int players, bool wild) {
    recipe r = {.players = players, .noise = random_in(wild, 3), .denominator = random_in(1, 4)};
    uint32_t actions[16];
    for (int i = 0; i < players; i++) {
        actions[i] = (uint32_t)(wild ? random_in(1, 3) : 2);
        for (int j = 0; j < players; j++)
            r.effect[i][j] = i == j ? random_in(wild ? -9 : 0, 9) : -random_in(wild ? -3 : 4, 16);
    }
    rtmx_game *game = NULL;
    ck_assert_int_eq(
        rtmx_game_from_callback(&game, (size_t)players, actions, random_payoffs, &r, NULL),
        RTMX_OK);
    return kept_game(game);
}

const char *random_target(const rtmx_game *game) {
    text_buffer text = {0};
    for (size_t i = 0; i < game->players; i++)
        text_printf(&text, "%s%d", i ? "," : "--target ",
                    random_in(1, (int)rtmx_game_actions(game, i)));
    return keep(text.data);
}

static const char *own_folder(void) {
    if (!*folder) {
        snprintf(folder, sizeof folder, "/tmp/rtmx-test-XXXXXX");
        ck_assert_ptr_nonnull(mkdtemp(folder));
        ck_assert_int_eq(system(format("ln -s \"$PWD/data\" %s/data", folder)), 0);
    }
    return folder;
}

const char *put_file(const char *name, const void *bytes, size_t size) {
    const char *path = format("%s/%s", own_folder(), name);
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    fclose(file);
    return path;
}

const char *file_text(const char *path) {
    return captured(fopen(path, "rb"), NULL);
}

outcome shell(const char *pattern, ...) {
    text_buffer script = {0};
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&script, pattern, arguments);
    va_end(arguments);
    put_file(".script", script.data, script.length);
    mem_free(script.data);
    const int status = system(
        format("export ROOT=\"$PWD\" RTMX_BUILD=\"${RTMX_BUILD:-$PWD/build}\"; "
               "export PATH=\"$RTMX_BUILD:$PATH\"; cd %s && sh .script </dev/null >.out 2>.err",
               folder));
    return (outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -1,
                     file_text(format("%s/.out", folder)), file_text(format("%s/.err", folder))};
}
