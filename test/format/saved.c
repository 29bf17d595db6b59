/* Every text format, saved in every way that editors and spreadsheets save it. */
#include "support.h"

static const struct {
    const char *text, *options;
    bool has_cells, has_index;
} CLEAN[] = {
    {"Zo\xC3\xAB,Bob,Zo\xC3\xAB payoff,Bob payoff\nC,C,1.5,3\nC,D,-1,4\nD,C,4,-0.5\nD,D,1,1\n", "",
     true, true},
    {"cooperators,cooperate,defect\n0,,-1\n1,0,2.5\n2,1.5,4\n3,3,\n", "", true, true},
    {"source,target,weight\nZo\xC3\xAB,Bob,1.5\nBob,Cy,2\nCy,Zo\xC3\xAB,0.5\n", "--base pd", true,
     true},
    {"1,2,1.5\n2,3,2\n3,1,0.5\n", "--base pd", true, false},
    {",C,D\nC,1.5,-1\nD,4,1\n", "--symmetric", true, false},
    {"1.5,-1,0\n4,1,2\n0,0,7\n", "--symmetric", true, false},
    {",C,D\nC,(1.5 3),(-1 4)\nD,(4 -0.5),(1 1)\n", "", true, false},
    {"NFG 1 R \"Zo\xC3\xAB\" { \"A\" \"B\" } { 2 2 }\n1.5 3\n4 -0.5\n-1 4\n1 1\n", "", false,
     false},
    {"{\"payoffs\":\n[[[1.5, 3], [-1, 4]],\n[[4, -0.5], [1, 1]]]}\n", "", false, false},
    {"[1 1] : [ 1.5 3 ]\n[2 1] : [ 4 -0.5 ]\n[1 2] : [ -1 4 ]\n[2 2] : [ 1 1 ]\n", "", false,
     false}};

static const char *swap(const char *text, const char *old, const char *new) {
    text_buffer out = {0};
    for (const char *at = NULL; (at = strstr(text, old)); text = at + strlen(old))
        text_printf(&out, "%.*s%s", (int)(at - text), text, new);
    text_add_string(&out, text);
    return keep(out.data);
}

static const char *upper(const char *text) {
    char *copy = mem_string(text);
    for (char *at = copy; *at; at++)
        *at = (char)(*at >= 'a' && *at <= 'z' ? *at - 32 : *at);
    return keep(copy);
}

static const char *indexed(const char *text) {
    text_buffer out = {0};
    for (int row = -1; *text; row++, text += strcspn(text, "\n") + 1)
        text_printf(&out, "%s,%.*s\n", row < 0 ? "" : format("%d", row), (int)strcspn(text, "\n"),
                    text);
    return keep(out.data);
}

static const char *wrapped(const char *text, const char *before, const char *after) {
    const char *lines = swap(format("%s%s", before, text), "\n", format("%s\n%s", after, before));
    return format("%.*s", (int)(strlen(lines) - strlen(before)), lines);
}

static void expect_bytes(const void *bytes, size_t size, size_t sample) {
    rtmx_game *game = NULL;
    rtmx_error error;
    ck_assert_msg(rtmx_game_parse(&game, "in", bytes, size, options_of(CLEAN[sample].options, NULL),
                                  &error) == RTMX_OK,
                  "%s\n%.*s", error.message, (int)size, (const char *)bytes);
    ck_assert_msg(strcmp(payoffs_of(kept_game(game)),
                         payoffs_of(game_from(CLEAN[sample].text, CLEAN[sample].options))) == 0,
                  "%.*s", (int)size, (const char *)bytes);
    const char *name = rtmx_game_player_name(game, 0);
    if (name && strncmp(name, "Zo", 2) == 0)
        ck_assert_str_eq(name, "Zo\xC3\xAB");
}

static void expect(const char *text, size_t sample) {
    expect_bytes(text, strlen(text), sample);
}

START_TEST(in_any_encoding) {
    const char *latin = swap(CLEAN[_i].text, "\xC3\xAB", "\xEB");
    expect(latin, _i);
    expect(format("\xEF\xBB\xBF%s", CLEAN[_i].text), _i);
    for (size_t big = 0; big < 2; big++) {
        uint8_t wide[512] = {0};
        wide[big] = 0xFF;
        wide[1 - big] = 0xFE;
        for (size_t k = 0; latin[k]; k++)
            wide[2 + 2 * k + big] = (uint8_t)latin[k];
        expect_bytes(wide, 2 + 2 * strlen(latin), _i);
        expect_bytes(wide + 2, 2 * strlen(latin), _i);
    }
}
END_TEST

START_TEST(with_any_lines) {
    const char *text = CLEAN[_i].text;
    expect(swap(text, "\n", "\r\n"), _i);
    expect(swap(text, "\n", "\r"), _i);
    expect(swap(text, "\n", "\n  \n"), _i);
    expect(wrapped(text, " ", " \xC2\xA0"), _i);
    expect(format("%.*s", (int)strlen(text) - 1, text), _i);
    expect(format("My small game\n\n%s", text), _i);
    expect(format("Results\n%s", text), _i);
    expect(format("# one, two; three\n# \"four\n%s", text), _i);
    expect(format("```text\n%s```\n", text), _i);
    expect(swap(text, "-", "\xE2\x88\x92"), _i);
    expect(upper(text), _i);
}
END_TEST

START_TEST(with_any_cells) {
    const char *text = CLEAN[_i].text;
    const char *european = swap(swap(text, ",", ";"), ".", ",");
    ck_assert(CLEAN[_i].has_cells);
    expect(european, _i);
    expect(format("sep=;\n%s", european), _i);
    expect(format("Spiel 3;;\n;;\n%s;;\n", european), _i);
    expect(format("sep=|\n%s", swap(text, ",", "|")), _i);
    expect(swap(text, ",", "\t"), _i);
    expect(swap(european, ";", "\t"), _i);
    expect(swap(text, ",", " , "), _i);
    expect(wrapped(swap(text, ",", "\",\""), "\"", "\""), _i);
    expect(wrapped(swap(european, ";", "\",\""), "\"", "\""), _i);
    expect(wrapped(text, "", ",,"), _i);
    expect(wrapped(text, ",", ""), _i);
    expect(format("Exported:,2026-01-05\nBy:,me\n\n%s,,,\n", text), _i);
    if (CLEAN[_i].has_index) {
        expect(indexed(text), _i);
        expect(format("Unnamed: 0%s", indexed(text)), _i);
    }
}
END_TEST

START_TEST(a_transfer_matrix_too) {
    static const char *const files[] = {
        "3/4,0,1/4\n1/4,3/4,0\n0,1/4,3/4\n",
        "\xEF\xBB\xBFTransfers\r\n\r\n0,75;0;0,25;\r\n0,25;0,75;0;\r\n0;0,25;0,75;\r\n",
        ",0,1,2\n0,.75,0,.25\n1,.25,.75,0\n2,0,.25,.75\n",
        "from,1,2,3\n1,.75,0,.25\n2,.25,.75,0\n3,0,.25,.75\n",
        ",player 3,Player 1,Player 2\nPlayer 2,0,.25,.75\nPlayer 3,.75,0,.25\nPlayer 1,.25,.75,0\n",
        "[[0.75, 0, \"1/4\"], [0.25, 0.75, 0], [0, 0.25, 0.75]]"};
    const rtmx_game *game = game_of("data/cyclical-3pd.nfg");
    for (size_t k = 0; k <= LENGTH(files); k++) {
        const char *text =
            k < LENGTH(files) ? files[k] : written(solved(game, ""), "--format json");
        const char *words = format("--matrix %s", put_file("matrix", text, strlen(text)));
        rtmx_game *after = NULL;
        rtmx_error error;
        ck_assert_msg(rtmx_apply(NULL, NULL, &after, game, NULL, options_of(words, NULL), &error) ==
                          RTMX_OK,
                      "%s", error.message);
        assert_contains(payoffs_of(kept_game(after)), "3 3 3; 3/4 13/4 3; 13/4 3 3/4;");
    }
}
END_TEST

TESTS(saved) {
    ADD_EACH(in_any_encoding, CLEAN);
    ADD_EACH(with_any_lines, CLEAN);
    int with_cells = 0;
    while (CLEAN[with_cells].has_cells)
        with_cells++;
    tcase_add_loop_test(cases, with_any_cells, 0, with_cells);
    ADD(a_transfer_matrix_too);
}
