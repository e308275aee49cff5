// Return true, false, or the message of a failure.
// This runs only where formats assert: see Formats in the top bar.
fn validate(instance) {
    if type_of(instance) != "string" || instance == instance.to_upper() {
        return true;
    }
    `"${instance}" is not in capitals`
}
