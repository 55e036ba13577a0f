// Stands in for cucumber-js's plugin that uploads reports, so that no setting can send a user's data away.
export default { type: "plugin", coordinator: () => undefined };
