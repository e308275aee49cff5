//! Actions that come from a background task, or wait for one.

use super::Action;
use std::sync::mpsc;

/// The actions that have arrived, and the means to send more.
pub(super) struct Deferred {
    sender: mpsc::Sender<Action>,
    arrived: mpsc::Receiver<Action>,
}

/// Sends actions to the window from any thread.
pub(super) struct Sender(mpsc::Sender<Action>);

impl Deferred {
    pub(super) fn new() -> Self {
        let (sender, arrived) = mpsc::channel();
        Self { sender, arrived }
    }

    pub(super) fn sender(&self) -> Sender {
        Sender(self.sender.clone())
    }

    pub(super) fn arrived(&self) -> impl Iterator<Item = Action> {
        self.arrived.try_iter()
    }
}

impl Sender {
    pub(super) fn send(&self, action: Action) {
        // This fails only once the window has closed, when there is nothing left to do.
        _ = self.0.send(action);
    }
}
