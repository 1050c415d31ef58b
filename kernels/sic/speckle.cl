// In a diffuse scan, a path must stand out from the cells around it: the twin of Speckle.cs.

static bool seeks_speckle(const Search *s) { return angles_of(s, RX) + angles_of(s, TX) >= 2; }

static bool is_around(const Search *s, __global const ModelPath *path, int direction)
{
    const Place pointing = { { pointing_in(s, RX, direction)->heading, pointing_in(s, TX, direction)->heading } };
    return direction == path->strongest || places_apart(s, pointing, path->place, AROUND_BEAMWIDTHS, AROUND_STEPS) < 1;
}

static double clutter_around(const Search *s, __global const ModelPath *path)
{
    double sum = 0;
    for (int step = -CLUTTER_BINS; step <= CLUTTER_BINS; step++)
        sum += power_of(residual_at(s, path->strongest, (int)rint(path->bin) + step));
    return fmax(noise_toward(s, path->bin, path->strongest), sum / (2 * CLUTTER_BINS + 1));
}

static double standing_of(const Search *s, __global const ModelPath *path, double level)
{
    bool is_led = false;
    for (int i = 0; i < s->model->count; i++) {
        __global const ModelPath *other = s->paths + s->order[i];
        is_led |= other->peak_power > path->peak_power && fabs(bins_apart(s, other->bin, path->bin)) < GROUP_BINS
            && places_apart(s, other->place, path->place, GROUP_BEAMWIDTHS, 0) < 1;
    }
    const double evidence = fmax(path->evidence, is_led ? 0 : LEADER_SHARE * path->peak_power);
    return level > 0 ? path->peak_power / level * sqrt(evidence / clutter_around(s, path)) : INFINITY;
}

static void look_around(const Search *s, int index)
{
    __global ModelPath *path = s->paths + s->order[index];
    double left = 0, logs = 0, cells = 0;
    for (int direction = 0; direction < s->size.directions; direction++) {
        if (!is_around(s, path, direction))
            continue;

        for (int step = -AROUND_BINS; step <= AROUND_BINS; step++) {
            const int bin = (int)rint(path->bin) + step, cell = index_of(s, direction, bin);
            left = fmax(left, power_of(residual_at(s, direction, bin)));
            logs += log(power_of((double2)(s->recorded_re[cell], s->recorded_im[cell])));
            cells++;
        }
    }

    const double level = exp(logs / cells) / GEOMETRIC_SHARE - s->model->noise_floor, noise = s->model->noise_floor * (log(cells) + 1);
    path->is_faint = path->peak_power < SURE_SHARE * s->model->top && standing_of(s, path, level) < LEAST_STANDING;
    const double stop = s->model->floor;
    const double usual = fmax(LEFT_OF_FLOOR * stop, LEFT_OF_LEVEL * level);
    const double least = path->is_faint ? FAINT_LEFT_OF_FLOOR * stop : usual;
    path->diffuse_vote = path->peak_power <= stop / DEPTH ? 0 : left > fmax(noise, least) ? 1 : -1;
}

static bool is_speckle(const Search *s, __global const ModelPath *path)
{
    if (!seeks_speckle(s))
        return false;

    int votes = 0;
    for (int i = 0; i < s->model->count; i++)
        votes += s->paths[s->order[i]].diffuse_vote;
    return votes > 0 && path->is_faint;
}
