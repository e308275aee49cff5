// It runs only where formats assert.
// Return true, false, or a failure's message.
fn validate(instance) {
    if type_of(instance) != "string" {
        return true;
    }
    if instance == instance.to_upper() {
        return true;
    }
    `"${instance}" is not in capitals`
}
