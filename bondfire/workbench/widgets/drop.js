export default {
  props: { label: String, accept: String },
  emits: ["kept"],
  data: () => ({ over: false, busy: false, error: "" }),
  methods: {
    async send(file) {
      this.over = false;
      if (!file) return;
      this.busy = true;
      try {
        const reply = await fetch(`/upload?name=${encodeURIComponent(file.name)}`, { method: "PUT", body: file });
        const { name, error } = await reply.json();
        this.error = error ?? "";
        if (name) this.$emit("kept", name);
      } catch {
        this.error = `${file.name}: cannot be read, or the workbench has ended`;
      }
      this.busy = false;
      this.$refs.file.value = "";
    },
  },
  template: `
    <div class="drop" :class="{ over, dirty: busy }" @dragover.prevent="over = true" @dragleave="over = false"
         @drop.prevent="send($event.dataTransfer.files[0])">
      <label>
        <input ref="file" type="file" class="unseen" :accept="accept" :aria-label="label"
               @change="send($event.target.files[0])" />
        <span class="button">{{ label }}</span> <span class="muted">or drop the file here</span>
      </label>
      <p v-if="error" class="refusal" role="alert">{{ error }}</p>
    </div>`,
};
