export default {
  props: { label: String, accept: String, several: Boolean },
  emits: ["kept"],
  data: () => ({ over: false, busy: false, errors: [], notes: [] }),
  methods: {
    async take([...files]) {
      this.over = false;
      if (!files.length) return;
      [this.errors, this.notes, this.busy] = [[], [], true];
      if (files.length > 1 && !this.several) this.errors.push("Drop one file at a time.");
      else for (const file of files) await this.send(file);
      this.busy = false;
      if (this.$refs.file) this.$refs.file.value = "";
    },
    async send(file) {
      try {
        const reply = await fetch(`/upload?name=${encodeURIComponent(file.name)}`, { method: "PUT", body: file });
        const { name, error } = await reply.json();
        if (error) return this.errors.push(error);
        if (name !== file.name) this.notes.push(`${file.name} is kept as ${name}. No file was replaced.`);
        this.$emit("kept", name);
      } catch {
        this.errors.push(`${file.name}: cannot be read, or the workbench has ended`);
      }
    },
  },
  template: `
    <div class="drop" :class="{ over, dirty: busy }" @dragover.prevent="over = true" @dragleave="over = false"
         @drop.prevent="take($event.dataTransfer.files)">
      <label>
        <input ref="file" type="file" class="unseen" :accept="accept" :aria-label="label" :multiple="several"
               @change="take($event.target.files)" />
        <span class="button">{{ label }}</span> <span class="muted">or drop the file here</span>
      </label>
      <p v-for="error in errors" class="refusal" role="alert">{{ error }}</p>
      <p v-for="note in notes" role="status">{{ note }}</p>
    </div>`,
};
