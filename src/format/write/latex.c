/* Text and fractions for LaTeX. What is written here compiles under every engine with no package.
 *
 * Greek is set as mathematics, and the Latin letters that pdflatex knows are left alone. Anything
 * else is written twice, in a conditional: as it is for the engines that read Unicode, and as a
 * stand-in for pdflatex. */
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "format/write/write.h"

enum { GREEK_FIRST = 0x386, CYRILLIC_CAPITALS = 0x410, CYRILLIC_SMALL = 0x430 };

static const char SPECIALS[] = "#$%&_{}\\~^<>|[]*";

/* clang-format off */
static const char *const ESCAPES[] = {
    "\\#", "\\$", "\\%", "\\&", "\\_", "\\{", "\\}", "\\textbackslash{}", "\\textasciitilde{}",
    "\\textasciicircum{}", "\\textless{}", "\\textgreater{}", "\\textbar{}", "{[}", "{]}", "{*}"};

/* From U+0386 to U+03CE. */
static const char *const GREEK[] = {
    "{'}\\mathrm{A}", "\\cdot", "{'}\\mathrm{E}", "{'}\\mathrm{H}", "{'}\\mathrm{I}", NULL,
    "{'}\\mathrm{O}", NULL, "{'}\\Upsilon", "{'}\\Omega", "\\acute{\\ddot\\iota}",
    "\\mathrm{A}", "\\mathrm{B}", "\\Gamma", "\\Delta", "\\mathrm{E}", "\\mathrm{Z}", "\\mathrm{H}",
    "\\Theta", "\\mathrm{I}", "\\mathrm{K}", "\\Lambda", "\\mathrm{M}", "\\mathrm{N}", "\\Xi",
    "\\mathrm{O}", "\\Pi", "\\mathrm{P}", NULL, "\\Sigma", "\\mathrm{T}", "\\Upsilon", "\\Phi",
    "\\mathrm{X}", "\\Psi", "\\Omega", "\\ddot{\\mathrm{I}}", "\\ddot\\Upsilon",
    "\\acute\\alpha", "\\acute\\varepsilon", "\\acute\\eta", "\\acute\\iota",
    "\\acute{\\ddot\\upsilon}",
    "\\alpha", "\\beta", "\\gamma", "\\delta", "\\varepsilon", "\\zeta", "\\eta", "\\theta",
    "\\iota", "\\kappa", "\\lambda", "\\mu", "\\nu", "\\xi", "o", "\\pi", "\\rho", "\\varsigma",
    "\\sigma", "\\tau", "\\upsilon", "\\varphi", "\\chi", "\\psi", "\\omega",
    "\\ddot\\iota", "\\ddot\\upsilon", "\\acute{o}", "\\acute\\upsilon", "\\acute\\omega"};

static const struct {
    uint32_t code;
    const char *mathematics;
} SYMBOLS[] = {
    {0xB5, "\\mu"}, {0x3D1, "\\vartheta"}, {0x3D5, "\\phi"}, {0x3D6, "\\varpi"},
    {0x3F1, "\\varrho"}, {0x3F5, "\\epsilon"}, {0x2126, "\\Omega"}, {0x2206, "\\Delta"},
    {0xB0, "^\\circ"}, {0xB1, "\\pm"}, {0xB2, "^2"}, {0xB3, "^3"}, {0xB7, "\\cdot"}, {0xB9, "^1"},
    {0xD7, "\\times"}, {0xF7, "\\div"}, {0x2032, "'"}, {0x2080, "_0"}, {0x2081, "_1"},
    {0x2082, "_2"}, {0x2083, "_3"}, {0x2084, "_4"}, {0x2085, "_5"}, {0x2086, "_6"}, {0x2087, "_7"},
    {0x2088, "_8"}, {0x2089, "_9"}, {0x2190, "\\leftarrow"}, {0x2191, "\\uparrow"},
    {0x2192, "\\rightarrow"}, {0x2193, "\\downarrow"}, {0x2212, "-"}, {0x221E, "\\infty"},
    {0x2260, "\\neq"}, {0x2264, "\\leq"}, {0x2265, "\\geq"}};

/* In the order of the Russian alphabet. */
static const char *const CYRILLIC[] = {
    "a", "b", "v", "g", "d", "e", "zh", "z", "i", "j", "k", "l", "m", "n", "o", "p", "r", "s", "t",
    "u", "f", "kh", "ts", "ch", "sh", "shch", "''", "y", "'", "\\`e", "yu", "ya"};

/* Latin letters that only the font encoding T1 has, and those that no encoding has. */
static const uint32_t ONLY_IN_T1[] = {
    0xAB, 0xBB, 0xD0, 0xDE, 0xF0, 0xFE, 0x104, 0x105, 0x110, 0x111, 0x118, 0x119, 0x12E, 0x12F,
    0x14A, 0x14B, 0x172, 0x173, 0x201A, 0x201E};
static const uint32_t IN_NO_FONT[] = {0x126, 0x127, 0x138, 0x13F, 0x140, 0x149, 0x166, 0x167};

/* Beyond the Latin letters: what else pdflatex knows. */
static const uint32_t PUNCTUATION[] = {
    0xA0, 0xA1, 0xA3, 0xA7, 0xBF, 0x218, 0x219, 0x21A, 0x21B, 0x2013, 0x2014, 0x2018, 0x2019,
    0x201C, 0x201D, 0x2026, 0x20AC};
/* clang-format on */

#define IS_AMONG(code, list) is_among((code), (list), LENGTH(list))

static bool is_among(uint32_t code, const uint32_t *list, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (list[k] == code)
            return true;
    return false;
}

/* NULL if the character is not set as mathematics. */
static const char *mathematics_of(uint32_t code) {
    for (size_t k = 0; k < LENGTH(SYMBOLS); k++)
        if (SYMBOLS[k].code == code)
            return SYMBOLS[k].mathematics;
    return code - GREEK_FIRST < LENGTH(GREEK) ? GREEK[code - GREEK_FIRST] : NULL;
}

static bool needs_stand_in(uint32_t code) {
    if (code < 0x80 || mathematics_of(code) || IS_AMONG(code, PUNCTUATION))
        return false;
    return code < 0xC0 || code > 0x17E || IS_AMONG(code, ONLY_IN_T1) || IS_AMONG(code, IN_NO_FONT);
}

static void add_stand_in(text_buffer *out, uint32_t code) {
    if (IS_AMONG(code, ONLY_IN_T1)) {
        text_add_string(out, "{\\fontencoding{T1}\\selectfont ");
        text_add_code(out, code);
        text_add_string(out, "}");
    } else if (code - CYRILLIC_SMALL < LENGTH(CYRILLIC)) {
        text_add_string(out, CYRILLIC[code - CYRILLIC_SMALL]);
    } else if (code - CYRILLIC_CAPITALS < LENGTH(CYRILLIC)) {
        const char *letters = CYRILLIC[code - CYRILLIC_CAPITALS];
        const int first = *letters == '\\' ? (int)strlen(letters) : 1;
        text_printf(out, "\\uppercase{%.*s}%s", first, letters, letters + first);
    } else {
        text_printf(out, "{[U+%04X]}", (unsigned)code);
    }
}

/* Takes all the characters from here on that need a stand-in, and returns their length. */
static size_t add_conditional(text_buffer *out, const char *text) {
    text_buffer stand_in = {0};
    size_t length = 0;
    uint32_t code = 0;
    for (size_t size = 0; (size = text_decode(&code, text + length, 4)) && needs_stand_in(code);
         length += size)
        add_stand_in(&stand_in, code);
    text_printf(out, "{\\ifdefined\\Umathchar %.*s\\else %s\\fi}", (int)length, text,
                stand_in.data);
    mem_free(stand_in.data);
    return length;
}

/* Returns the length of what it took, from text that is printable. */
static size_t add_next(text_buffer *out, const char *text) {
    uint32_t code = 0;
    const size_t size = text_decode(&code, text, 4);
    const char *special = strchr(SPECIALS, *text);
    if (needs_stand_in(code))
        return add_conditional(out, text);
    if (special)
        text_add_string(out, ESCAPES[special - SPECIALS]);
    else if (mathematics_of(code))
        text_printf(out, "\\ensuremath{%s}", mathematics_of(code));
    else
        text_add(out, text, size);
    return size;
}

char *latex_text(const char *text) {
    char *printable = text_printable(text);
    text_buffer out = {0};
    for (const char *at = printable; *at;)
        at += add_next(&out, at);
    mem_free(printable);
    return text_take(&out);
}

char *latex_fraction(const mpq_t value) {
    char *text = number_fraction(value);
    char *slash = strchr(text, '/');
    if (!slash)
        return text;
    *slash = '\0';
    char *fraction =
        text_format("%s\\frac{%s}{%s}", *text == '-' ? "-" : "", text + (*text == '-'), slash + 1);
    mem_free(text);
    return fraction;
}
