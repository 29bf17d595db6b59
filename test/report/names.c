/* Names that other programs are particular about: Gambit and LaTeX. */
#include "format/write/write.h"
#include "support.h"

/* A title, a name for the second player, and what Gambit has against them. */
static const char *const LABELS[][3] = {{"Caf\u00E9  game", "Bob \"B\" Smith", NULL},
                                        {"", "Zo\u00EB", "'Zo\u00EB' is not ASCII (1 in all"},
                                        {"", "", "'' is empty"},
                                        {"", "Bob ", "starts or ends with a space"},
                                        {"", " Bob", "starts or ends with a space"},
                                        {"", "Bob  Smith", "has two spaces in a row"},
                                        {"", "Ann", "'Ann' is used twice"},
                                        {"a\\", "b\\", "'a\\' ends in a backslash (2 in all"}};

static void rename_to(char **name, const char *text) {
    mem_free(*name);
    *name = mem_string(text);
}

START_TEST(a_label_that_gambit_rejects_is_noted) {
    rtmx_game *game = game_of("data/chicken.nfg");
    rename_to(&game->title, LABELS[_i][0]);
    rename_to(&game->player_names[0], "Ann");
    rename_to(&game->player_names[1], LABELS[_i][1]);
    assert_contains(converted(game, "--format nfg", NULL), "{ \"Ann\" \"");
    if (LABELS[_i][2])
        assert_contains(notes(), LABELS[_i][2]);
    else
        ck_assert_ptr_null(strstr(notes(), "Gambit"));
}
END_TEST

START_TEST(actions_are_labels_too) {
    rtmx_game *game = game_of("data/chicken.nfg");
    rename_to(&game->action_names[1][1], "\u03B2");
    converted(game, "--format nfg", NULL);
    assert_contains(notes(), "Gambit would reject this file: the label '\u03B2' is not ASCII");
}
END_TEST

static const char *const SPELLINGS[][2] = {
    {"\u03B1_\u03A9", "\\ensuremath{\\alpha}\\_\\ensuremath{\\Omega}"},
    {"\u03CE\u0391", "\\ensuremath{\\acute\\omega}\\ensuremath{\\mathrm{A}}"},
    {"Zo\u00EB \u0141", "Zo\u00EB \u0141"},
    {"\u0416\u0443\u043A!",
     "{\\ifdefined\\Umathchar \u0416\u0443\u043A\\else \\uppercase{z}huk\\fi}!"},
    {"\u732B", "{\\ifdefined\\Umathchar \u732B\\else {[U+732B]}\\fi}"},
    {"\xFF", "\\textbackslash{}xff"}};

START_TEST(latex_spells_a_name) {
    ck_assert_str_eq(keep(latex_text(SPELLINGS[_i][0])), SPELLINGS[_i][1]);
}
END_TEST

START_TEST(every_character_compiles) {
    static const uint32_t ranges[][2] = {
        {1, 0x530}, {0x1E00, 0x2300}, {0x4E00, 0x4E10}, {0xFEFF, 0xFF01}, {0x1F600, 0x1F604}};
    if (shell("command -v pdflatex").status != 0)
        return;
    text_buffer document = {0};
    text_add_string(&document, "\\documentclass{article}\\begin{document}\n");
    for (size_t k = 0; k < LENGTH(ranges); k++)
        for (uint32_t code = ranges[k][0]; code < ranges[k][1]; code++) {
            text_buffer name = {0};
            text_add_code(&name, code);
            text_add_code(&name, code);
            text_printf(&document, "\\begin{tabular}{l}%s\\\\%s\\end{tabular}\n",
                        keep(latex_text(keep(name.data))), keep(latex_text(name.data)));
        }
    text_add_string(&document, "\\end{document}\n");
    put_file("all.tex", keep(document.data), document.length);
    const outcome run = shell("pdflatex -draftmode -interaction batchmode all.tex > /dev/null; "
                              "status=$?; grep -a -A 3 '^!' all.log; exit $status");
    ck_assert_msg(run.status == 0, "%.1500s", run.out);
}
END_TEST

TESTS(names) {
    ADD_EACH(a_label_that_gambit_rejects_is_noted, LABELS);
    ADD(actions_are_labels_too);
    ADD_EACH(latex_spells_a_name, SPELLINGS);
    ADD(every_character_compiles);
}
