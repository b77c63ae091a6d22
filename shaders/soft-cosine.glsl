// The mean of max(cosine + noise, 0) for Gaussian noise of this variance, which softens the terminator. The exponential
// is a fit, good to 1 / 400 of a deviation. With no variance this is the plain clamped cosine.
highp float lustraSoftCosine(highp float cosine, highp float variance)
{
    // Stops 0 / 0 on a sharp terminator.
    const highp float sharpGuard = 1e-9;
    highp float deviation = sqrt(variance);
    highp float t = abs(cosine) / (deviation + sharpGuard);
    return max(cosine, 0.0) + 0.399 * deviation * exp(-t * (1.209 + 0.358 * t));
}
