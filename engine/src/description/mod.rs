//! An OpenAPI description as a whole: the files that it is spread over, and its operations.
//!
//! ```
//! use schemascope_engine::{Document, Engine};
//!
//! let api = "
//! openapi: 3.1.0
//! info: {title: Pets, version: '1'}
//! paths:
//!   /pets:
//!     post:
//!       requestBody:
//!         content:
//!           application/json:
//!             schema: {required: [id, name], properties: {id: {readOnly: true}}}
//! ";
//! let mut engine = Engine::new();
//! engine.register_at("https://example.com/api", Document::parse_yaml(api)?)?;
//! let request = engine.compile("https://example.com/api#POST /pets request")?;
//! assert!(request.is_valid(&Document::parse_json(r#"{"name": "Rex"}"#)?)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod body;
mod entry;
mod media_type;
mod node;
mod operations;
mod outline;
mod walk;

pub use body::BodyName;
pub(crate) use entry::require_schema_object;
pub(crate) use node::{Node, NodeId};
pub(crate) use operations::{PathItem, paths, paths_and_webhooks};
pub use outline::Outline;
pub(crate) use walk::{Reference, Role, Whole};
