/* Reads XML in one pass, without recursion or a tree. */
#include "format/input/xml.h"

#include "base/memory.h"

typedef enum { XML_STOP, XML_START, XML_END, XML_OTHER } xml_event;

static xml_event refuse_cut(xml *x) {
    scan_refuse(&x->p, "the file ends before its tags are closed; check that it is whole");
    return XML_STOP;
}

static bool take(scanner *p, char mark) {
    scan_skip(p, "");
    const bool there = p->at < p->end && *p->at == mark;
    p->at += there;
    return there;
}

static slice take_name(scanner *p) {
    const char *start = p->at;
    while (p->at < p->end && !text_is_space(*p->at) && *p->at != '/' &&
           (*p->at < '<' || *p->at > '>'))
        p->at++;
    return (slice){start, (size_t)(p->at - start)};
}

static bool same_slice(slice a, slice b) {
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

static bool add_text(xml *x, slice raw) {
    return slice_unescape(&x->text, raw) ||
           scan_refuse(&x->p, "an & here starts none of XML's own entities; write &amp; for the "
                              "sign, and other characters as themselves");
}

/* ---- Tags ---- */

static xml_event refuse_tag(xml *x) {
    if (x->p.at == x->p.end)
        return refuse_cut(x);
    scan_refuse(&x->p, "this tag is malformed; write it as in <node id=\"a\"/>");
    return XML_STOP;
}

static bool take_attribute(xml *x) {
    scanner *p = &x->p;
    xml_attribute *one = MEM_PUSH(x->attributes, x->attribute_count);
    one->name = take_name(p);
    if (!one->name.length || !take(p, '=') || (!take(p, '"') && !take(p, '\'')))
        return false;
    one->value = scan_past(p, p->at[-1] == '"' ? "\"" : "'");
    return one->value.text != NULL;
}

static xml_event take_start(xml *x) {
    scanner *p = &x->p;
    if (x->depth == LIMIT_NESTING) {
        scan_refuse(p, "elements are nested past the limit of %d; remove some", LIMIT_NESTING);
        return XML_STOP;
    }
    x->line = p->line;
    x->attribute_count = 0;
    x->name = x->open[x->depth++] = take_name(p);
    const char *colon = memchr(x->name.text, ':', x->name.length);
    if (colon)
        x->name = (slice){colon + 1, (size_t)(p->at - colon - 1)};
    while (!(x->empty = take(p, '/')) && p->at < p->end && *p->at != '>')
        if (!take_attribute(x))
            return refuse_tag(x);
    return x->name.length && take(p, '>') ? XML_START : refuse_tag(x);
}

static xml_event take_end(xml *x) {
    const slice name = take_name(&x->p);
    if (!take(&x->p, '>'))
        return refuse_tag(x);
    if (x->depth && same_slice(name, x->open[--x->depth]))
        return XML_END;
    scan_refuse(&x->p, "</%.*s> does not close the last tag that was opened; make the two match",
                SLICE_SHOWN(name));
    return XML_STOP;
}

/* A comment, an instruction, or text that stands as it is. */
static xml_event take_special(xml *x, bool keeping) {
    scanner *p = &x->p;
    const bool literal = scan_sees(p, "![cdata[");
    if (!literal && *p->at == '!' && !scan_sees(p, "!--")) {
        scan_refuse(p, "a DTD is not read; remove this declaration, and write out any entities "
                       "that it defines");
        return XML_STOP;
    }
    const char *closing = *p->at == '?' ? "?>" : "-->";
    p->at += literal ? strlen("![CDATA[") : 0;
    const slice inside = scan_past(p, literal ? "]]>" : closing);
    if (!inside.text)
        return refuse_cut(x);
    if (literal && keeping)
        text_add(&x->text, inside.text, inside.length);
    return XML_OTHER;
}

/* Takes the next tag. The text before it is added to x->text if it is for `keeping`. */
static xml_event next_event(xml *x, bool keeping) {
    scanner *p = &x->p;
    if (!task_ok(p->source->t))
        return XML_STOP;
    if (x->empty) {
        x->empty = false;
        x->depth--;
        return XML_END;
    }
    const slice before = scan_past(p, "<");
    if (p->at == p->end)
        return x->depth || before.text ? refuse_cut(x) : XML_STOP;
    if (keeping && !add_text(x, before))
        return XML_STOP;
    if (*p->at == '!' || *p->at == '?')
        return take_special(x, keeping);
    return take(p, '/') ? take_end(x) : take_start(x);
}

/* ---- Elements ---- */

bool xml_next_child(xml *x) {
    xml_event event = XML_OTHER;
    while (event == XML_OTHER)
        event = next_event(x, false);
    return event == XML_START;
}

static void clear_text(xml *x) {
    x->text.length = 0;
    text_add(&x->text, "", 0);
}

slice xml_get(xml *x, const char *name) {
    clear_text(x);
    for (size_t k = 0; k < x->attribute_count; k++)
        if (slice_is(x->attributes[k].name, name) && add_text(x, x->attributes[k].value))
            return (slice){x->text.data, x->text.length};
    return (slice){0};
}

slice xml_content(xml *x, const char *inner) {
    const size_t depth = x->depth;
    size_t kept_depth = depth;
    clear_text(x);
    for (xml_event event = XML_OTHER; event != XML_STOP && x->depth >= depth;) {
        event = next_event(x, x->depth == kept_depth);
        if (event == XML_START && inner && slice_is(x->name, inner)) {
            kept_depth = x->depth;
            inner = NULL;
        } else if (x->depth < kept_depth) {
            kept_depth = depth;
        }
    }
    return slice_trim((slice){x->text.data, x->text.length});
}

void xml_clear(xml *x) {
    mem_free(x->attributes);
    mem_free(x->text.data);
}
