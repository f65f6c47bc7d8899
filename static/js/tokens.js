// A new token is selected, ready to be copied. Reloading its page must not make another.

for (const input of document.querySelectorAll(".new-token input")) input.addEventListener("focus", () => input.select());
document.getElementById("secret").select();
history.replaceState(null, "", location.href);
