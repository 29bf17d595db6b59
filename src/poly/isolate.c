/* Descartes' rule of signs. The map x = (a t + b) / (t + 1) takes t > 0 to the points between a and
 * b. So the roots of p there, with their multiplicities, number as many as the changes of sign in
 * the coefficients of (t + 1)^n p(x), or fewer by an even number. For a square-free p the count is
 * 0 or 1 on every interval that is short enough (Vincent). */
#include "poly/isolate.h"

#include "number/number.h"

/* Divides the part from c[done] up by x - step, and leaves the remainder in c[done]. That is the
 * next coefficient of p(x + step). */
static void shift_once(poly *p, const mpz_t step, size_t done) {
    for (size_t k = p->length - 1; mpz_sgn(step) && k > done; k--)
        mpz_addmul(p->c[k - 1], p->c[k], step);
}

/* With so many coefficients done, and h = x - step, the polynomial is
 *
 *     c[0] + c[1] h + ... + h^done (c[done] + c[done + 1] x + ...).
 *
 * This says whether c[0] outweighs all the rest for every complex h up to the radius in size. */
static bool constant_outweighs(const poly *p, const mpz_t step, size_t done, const mpz_t radius) {
    mpz_t rest, near, far;
    mpz_inits(rest, near, far, NULL);
    mpz_abs(near, radius);
    mpz_abs(far, step);
    mpz_add(far, far, near);
    for (size_t k = p->length - 1; k > 0; k--) {
        (mpz_sgn(p->c[k]) < 0 ? mpz_sub : mpz_add)(rest, rest, p->c[k]);
        mpz_mul(rest, rest, k > done ? far : near);
    }
    const bool outweighs = mpz_cmpabs(p->c[0], rest) > 0;
    mpz_clears(rest, near, far, NULL);
    return outweighs;
}

/* p(x) becomes p(x + step). It gives up, and is false, once the first coefficients show that no
 * complex root is within the radius of the step. Then Descartes' rule would count 0 (Obreshkoff).
 */
static bool shift_if_root_is_near(poly *p, const mpz_t step, const mpz_t radius) {
    for (size_t done = 1, next_test = 2; done < p->length; done++) {
        shift_once(p, step, done - 1);
        if (done < next_test)
            continue;
        if (constant_outweighs(p, step, done, radius))
            return false;
        next_test *= 2;
    }
    return true;
}

/* p(x) becomes x^n p(factor / x). Zeros at the top stay, to keep n. */
static void interval_and_reverse(poly *p, const mpz_t factor) {
    mpz_t power;
    mpz_init_set_ui(power, 1);
    for (size_t k = 1; k < p->length && mpz_cmp_ui(factor, 1) != 0; k++) {
        mpz_mul(power, power, factor);
        mpz_mul(p->c[k], p->c[k], power);
    }
    for (size_t k = 0; k < p->length / 2; k++)
        mpz_swap(p->c[k], p->c[p->length - 1 - k]);
    mpz_clear(power);
}

static size_t sign_changes(const poly *p) {
    size_t changes = 0;
    int last = 0;
    for (size_t k = 0; k < p->length; k++) {
        const int sign = mpz_sgn(p->c[k]);
        changes += sign * last < 0;
        last = sign ? sign : last;
    }
    return changes;
}

size_t isolate_bound(const poly *p, const mpq_t a, const mpq_t b) {
    if (p->length <= 2)
        return poly_sign(p, a) * poly_sign(p, b) < 0;
    mpz_t common, start, width, one;
    mpz_inits(common, start, width, NULL);
    mpz_init_set_ui(one, 1);
    mpz_lcm(common, mpq_denref(a), mpq_denref(b));
    number_over(start, a, common);
    number_over(width, b, common);
    mpz_sub(width, width, start);
    poly q = {0};
    poly_set(&q, p);
    interval_and_reverse(&q, one);
    interval_and_reverse(&q, common); /* p(x / common) */
    size_t changes = 0;
    if (shift_if_root_is_near(&q, start, width)) {
        interval_and_reverse(&q, width); /* p(a + (b - a) / x) */
        for (size_t done = 0; done < q.length; done++)
            shift_once(&q, one, done);
        changes = sign_changes(&q);
    }
    poly_clear(&q);
    mpz_clears(common, start, width, one, NULL);
    return changes;
}

/* If |c[n - k] / c[n]| < r^k for each k, then at |x| >= 2 r the leading term outweighs the rest. */
void isolate_radius(mpq_t radius, const poly *p) {
    const size_t n = poly_degree(p);
    size_t exponent = 0;
    for (size_t k = 1; k <= n; k++) {
        const size_t above = mpz_sizeinbase(p->c[n - k], 2) + 1;
        const size_t below = mpz_sizeinbase(p->c[n], 2);
        if (above > below)
            exponent = GREATER(exponent, (above - below + k - 1) / k);
    }
    mpq_set_ui(radius, 1, 1);
    mpq_mul_2exp(radius, radius, exponent + 1);
}

static void bracket(real_point *root, const poly *p, const mpq_t a, const mpq_t b) {
    const bool rising = mpq_cmp(a, b) < 0;
    root->kind = REAL_ROOT;
    mpq_set(root->low, rising ? a : b);
    mpq_set(root->high, rising ? b : a);
    poly_set(&root->p, p);
}

/* Walks towards the end, with a step that halves where it is in doubt and doubles where it is not.
 */
bool isolate_next(real_point *root, const poly *p, mpq_t at, const mpq_t end) {
    mpq_t step, next;
    mpq_inits(step, next, NULL);
    mpq_sub(step, end, at);
    bool found = false;
    while (!found && !mpq_equal(at, end)) {
        mpq_add(next, at, step);
        if (ORDER(mpq_cmp(next, end), 0) == mpq_sgn(step))
            mpq_set(next, end);
        const size_t bound = isolate_bound(p, at, next);
        if (bound > 1 || (bound == 1 && (!poly_sign(p, at) || !poly_sign(p, next)))) {
            mpq_div_2exp(step, step, 1);
            continue;
        }
        found = bound == 1 || (!mpq_equal(next, end) && !poly_sign(p, next));
        if (bound == 1)
            bracket(root, p, at, next);
        else if (found)
            real_set_q(root, next);
        mpq_set(at, next);
        mpq_mul_2exp(step, step, 1);
    }
    mpq_clears(step, next, NULL);
    return found;
}
