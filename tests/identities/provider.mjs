// A real OpenID provider on loopback. Anyone signs in as SUBJECT:USERNAME, with any password.
import { pathToFileURL } from "node:url";

const [library, port, ...callbacks] = process.argv.slice(2);
const { default: Provider } = await import(pathToFileURL(library));

const provider = new Provider(`http://127.0.0.1:${port}`, {
  clients: [{ client_id: "mohlat", client_secret: "a secret: 100%", redirect_uris: callbacks }],
  pkce: { required: () => true },
  claims: { profile: ["preferred_username"], email: ["email", "email_verified"] },
  findAccount: (_context, sub) => {
    const [, name, verified] = sub.split(":");
    const claims = { sub, preferred_username: name, email: name, email_verified: Boolean(verified) };
    return { accountId: sub, claims: () => claims };
  },
});
provider.listen(port, "127.0.0.1");
